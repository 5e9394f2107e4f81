import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Caller, Route } from '#api/http';
import { accountStream, Identity, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { documentProblem, Identifiers } from '#payments/royalties';
import { chargeReply } from './charges.replies.js';
import { ChargeReply, ChargeRequest } from './charges.shapes.js';
import { charge } from './charging.js';
import { authorize, Payers } from './payer.js';
import { type Relayed, RelayingController, withTermsOf } from './relay.js';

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

@Controller()
export class ChargeCustomerController extends RelayingController {
  @Route('POST /v1/charges', {
    summary: 'Charge a customer',
    callers: ['seller'],
    reply: ChargeReply,
    creates: true,
  })
  charge(@Caller() context: MemberContext, @Body() request: ChargeRequest) {
    return this.relay.or('charge', context, request, () =>
      this.commands.execute(new ChargeCustomer(context, request)),
    );
  }
}
