import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Count } from '#api/http';
import { accountStream, Identity, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { documentProblem, Identifiers } from '#payments/royalties';
import { holdReply } from './charges.replies.js';
import { ChargeRequest } from './charges.shapes.js';
import { agree } from './charging.js';
import { holdFor } from './holding.js';
import { HoldReply, SECONDS } from './holds.shapes.js';
import { authorize, Payers } from './payer.js';

const DEFAULT_SECONDS = 300;

export class PlaceHold extends IntersectionType(Command<HoldReply>, ChargeRequest) {
  context!: MemberContext;
  @Count('How long it lasts; 300 where absent', { ...SECONDS, optional: true }) seconds?: number;
}

@CommandEndpoint(PlaceHold, 'POST /v1/holds', {
  summary: 'Reserve a price, to charge it later',
  callers: ['seller'],
  reply: HoldReply,
  creates: true,
})
export class PlaceHoldHandler implements ICommandHandler<PlaceHold> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly identity: Identity,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, ...request }: PlaceHold): Promise<HoldReply> {
    const { member: seller, now } = context;
    const payer = await this.payers.identifyBuyer('hold', seller, request);
    const terms = this.identifiers.termsIn(request);
    const until = now + (request.seconds ?? DEFAULT_SECONDS) * 1000;
    const hold = { id: this.identity.mint('hld', payer.account), owner: seller, until };
    const { data } = await this.directory.using((network) =>
      this.ledger.execute({
        name: 'PlaceHold',
        stream: accountStream(payer.account),
        context,
        request,
        decide(stream) {
          const authorized =
            documentProblem(terms, network, now) ?? authorize(stream, payer, network, now);
          if (isProblem(authorized)) return authorized;
          const deal = agree(authorized, network, { ...request, seller, terms });
          return isProblem(deal) ? deal : holdFor(stream, authorized, hold, { deal });
        },
      }),
    );
    return holdReply(data, 'open');
  }
}
