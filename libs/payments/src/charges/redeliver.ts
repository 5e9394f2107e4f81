import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Caller, Route } from '#api/http';
import { accountStream, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { ChargeFinder } from './charge-finder.js';
import { rightReply } from './charges.replies.js';
import { RedeliveryRequest, RightReply } from './charges.shapes.js';
import { authorize, Payers } from './payer.js';
import { redeliver } from './redelivery.js';
import { RelayingController } from './relay.js';

export class Redeliver extends Command<RightReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RedeliveryRequest,
  ) {
    super();
  }
}

@CommandHandler(Redeliver)
export class RedeliverHandler implements ICommandHandler<Redeliver> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly charges: ChargeFinder,
  ) {}

  async execute({ context, request }: Redeliver): Promise<RightReply> {
    const payer = await this.payers.identify(request, [
      'redelivery',
      context.member,
      request.charge,
    ]);
    const network = await this.directory.recent();
    const { data } = await this.ledger.execute({
      name: 'Redeliver',
      stream: accountStream(payer.account),
      context,
      request,
      decide(stream) {
        const authorized = authorize(stream, payer, network, context.now);
        if (isProblem(authorized)) return authorized;
        return redeliver(stream, authorized, { ...request, seller: context.member }, context.now);
      },
    });
    const { resource } = (await this.charges.find(data.charge)).data;
    return rightReply({ ...data, resource });
  }
}

@Controller()
export class RedeliverController extends RelayingController {
  @Route('POST /v1/redeliveries', {
    summary: 'Deliver a charge again, free',
    callers: ['seller'],
    reply: RightReply,
    creates: true,
  })
  redeliver(@Caller() context: MemberContext, @Body() request: RedeliveryRequest) {
    return this.relay.or('redeliver', context, request, () =>
      this.commands.execute(new Redeliver(context, request)),
    );
  }
}
