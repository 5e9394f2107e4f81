import type { IQueryHandler } from '@nestjs/cqrs';
import { Flag, ItemQuery, Money, QueryEndpoint } from '#api/http';
import { accountStream, available, type Context, Ledger, visibleAccount } from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import { accountReply } from './accounts.replies.js';
import { AccountReply } from './accounts.shapes.js';
import { Customers } from './customers.js';

export class AccountBalanceReply extends AccountReply {
  @Money('Top-ups less purchases. A postpaid account owes what is below zero.') balance!: Decimal;
  @Flag('False for an account in tokens that has not yet reached the minimum') active!: boolean;
  @Money('The part that is reserved') held!: Decimal;
  @Money('The balance less what is held') available!: Decimal;
}

export class GetAccount extends ItemQuery<AccountBalanceReply> {
  context!: Context;
  id!: string;
}

/** It reads the account's own stream, so it is the very balance that the next charge will meet. */
@QueryEndpoint(GetAccount, 'GET /v1/accounts/:id', {
  summary: 'Get an account and its balance',
  callers: ['home', 'operator'],
  reply: AccountBalanceReply,
})
export class GetAccountHandler implements IQueryHandler<GetAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly customers: Customers,
  ) {}

  async execute({ context, id }: GetAccount): Promise<AccountBalanceReply> {
    const account = await this.ledger.readAt(accountStream(id), context, (stream) =>
      visibleAccount(context, stream),
    );
    const [user] = context.member ? await this.customers.usersOf([account.customer]) : [];
    return {
      ...accountReply(account, user),
      balance: formatDecimal(account.balance),
      active: account.activeFrom === undefined,
      held: formatDecimal(account.held),
      available: formatDecimal(available(account)),
    };
  }
}
