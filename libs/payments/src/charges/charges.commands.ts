import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accountStream, Identity, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { ChargeFinder } from './charge-finder.js';
import { chargeReply, rightReply } from './charges.replies.js';
import type {
  ChargeReply,
  ChargeRequest,
  RedeliveryRequest,
  RightReply,
} from './charges.shapes.js';
import { charge } from './charging.js';
import { documentProblem } from './document.js';
import { Identifiers } from './identifiers.js';
import { authorize, Payers } from './payer.js';
import { redeliver } from './redelivery.js';
import { type Relayed, withTermsOf } from './relay.js';

export class ChargeCustomer extends Command<ChargeReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ChargeRequest,
    readonly relayed?: Relayed,
  ) {
    super();
  }
}

@CommandHandler(ChargeCustomer)
export class ChargeCustomerHandler implements ICommandHandler<ChargeCustomer> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly identity: Identity,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, request, relayed }: ChargeCustomer): Promise<ChargeReply> {
    const payer = await this.payers.identifyBuyer('charge', context.member, request);
    const sale = {
      id: this.identity.mint('chg', payer.account),
      seller: context.member,
      via: relayed?.house,
      terms: this.identifiers.termsIn(request),
      ...request,
    };
    const { data, time } = await this.directory.using((network) =>
      this.ledger.execute({
        name: 'Charge',
        stream: accountStream(payer.account),
        context,
        request,
        decide(stream) {
          const authorized =
            documentProblem(sale.terms, network, context.now) ??
            authorize(stream, payer, network, context.now);
          return isProblem(authorized)
            ? authorized
            : charge(authorized, withTermsOf(relayed, network), sale);
        },
      }),
    );
    return chargeReply(data, time);
  }
}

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
