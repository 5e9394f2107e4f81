import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Money, OPTIONAL } from '#api/http';
import {
  accountStream,
  fail,
  holdNotFound,
  Identity,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { type Decimal, parseDecimal } from '#kernel/money';
import { chargeReply } from './charges.replies.js';
import { ChargeReply } from './charges.shapes.js';
import { capture } from './holding.js';

export class CaptureHold extends Command<ChargeReply> {
  context!: MemberContext;
  id!: string;
  @Money('The wholesale price to charge; all that is held where absent', OPTIONAL) price?: Decimal;
}

@CommandEndpoint(CaptureHold, 'POST /v1/holds/:id/capture', {
  summary: 'Charge all or part of a hold, and release the rest',
  callers: ['seller'],
  reply: ChargeReply,
  creates: true,
})
export class CaptureHoldHandler implements ICommandHandler<CaptureHold> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: CaptureHold): Promise<ChargeReply> {
    const { id, price } = request;
    const account = this.identity.accountOf(id) ?? fail(holdNotFound);
    const charge = this.identity.mint('chg', account);
    const wholesale = price === undefined ? undefined : parseDecimal(price);
    const { data, time } = await this.ledger.execute({
      name: 'CaptureHold',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => capture(stream, { id, owner: context.member }, charge, wholesale),
    });
    return chargeReply(data, time);
  }
}
