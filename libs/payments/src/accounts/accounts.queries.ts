import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type AccountTerms,
  available,
  type Context,
  Ledger,
  type MemberContext,
  visibleAccount,
} from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { accounts } from './accounts.projection.js';
import type { AccountBalanceReply, AccountReply, AccountsQuery } from './accounts.shapes.js';
import { Customers } from './customers.js';

export class GetAccount extends Query<AccountBalanceReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

/** It reads the account's own stream, so it is the very balance that the next charge will meet. */
@QueryHandler(GetAccount)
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

export class ListAccounts extends Query<List<AccountReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: AccountsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListAccounts)
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly customers: Customers,
  ) {}

  async execute({ context: { member }, query }: ListAccounts): Promise<List<AccountReply>> {
    const walk =
      query.user === undefined
        ? { index: 'byHome', equal: [member] }
        : { index: 'byCustomer', equal: [this.customers.idOf(member, query.user)] };
    const page = await this.readModels.page(accounts, walk, query);
    const users = await this.customers.usersOf(page.items.map(({ customer }) => customer));
    return mapList(page, (account, index) => accountReply(account, users[index]));
  }
}

function accountReply(terms: AccountTerms, user: string | undefined): AccountReply {
  const { account: id, home, currency, prepaid, balanceLimit } = terms;
  return { id, home, user, currency, prepaid, balanceLimit };
}
