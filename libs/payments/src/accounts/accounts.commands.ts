import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  Identity,
  Ledger,
  type MemberContext,
  openAccount,
  paymentReference,
  topUp,
} from '#kernel/ledger';
import { normalizeDecimal, parseDecimal } from '#kernel/money';
import type { AccountReply, AccountRequest, TopUpReply, TopUpRequest } from './accounts.shapes.js';
import { Currencies } from './currencies.js';
import { Customers } from './customers.js';

export class OpenAccount extends Command<AccountReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: AccountRequest,
  ) {
    super();
  }
}

@CommandHandler(OpenAccount)
export class OpenAccountHandler implements ICommandHandler<OpenAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly customers: Customers,
    private readonly currencies: Currencies,
  ) {}

  async execute({ context, request }: OpenAccount): Promise<AccountReply> {
    const { user, currency, prepaid } = request;
    const balanceLimit = request.balanceLimit && normalizeDecimal(request.balanceLimit);
    const { activeFrom, welcome } = await this.currencies.openingOf({
      ...request,
      home: context.member,
    });
    const names = await this.customers.register(context.member, user, currency);
    const terms = { ...names, prepaid, balanceLimit, activeFrom };
    await this.ledger.execute({
      name: 'OpenAccount',
      stream: accountStream(terms.account),
      context,
      request,
      decide: (stream) => openAccount(stream, terms, welcome?.(terms)),
    });
    return { id: terms.account, home: terms.home, user, currency, prepaid, balanceLimit };
  }
}

export class TopUpAccount extends Command<TopUpReply> {
  constructor(
    readonly context: MemberContext,
    readonly account: string,
    readonly request: TopUpRequest,
  ) {
    super();
  }
}

@CommandHandler(TopUpAccount)
export class TopUpAccountHandler implements ICommandHandler<TopUpAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, account, request }: TopUpAccount): Promise<TopUpReply> {
    const amount = parseDecimal(request.amount);
    const reference = paymentReference(request.reference, this.identity);
    const { data } = await this.ledger.execute({
      name: 'TopUp',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => topUp(stream, { home: context.member, amount, reference }, context.now),
    });
    const { postings, ...reply } = data;
    return { ...reply, reference: request.reference };
  }
}
