import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { accounts } from './accounts.projection.js';
import { accountReply } from './accounts.replies.js';
import { AccountReply } from './accounts.shapes.js';
import { Customers } from './customers.js';

export class ListAccounts extends PagedQuery<List<AccountReply>> {
  context!: MemberContext;
  @Text("Only this user's accounts", OPTIONAL) user?: string;
}

@QueryEndpoint(ListAccounts, 'GET /v1/accounts', {
  summary: "List the home's accounts, or find a user's",
  callers: ['home'],
  reply: ListOf(AccountReply),
})
export class ListAccountsHandler implements IQueryHandler<ListAccounts> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly customers: Customers,
  ) {}

  async execute({ context: { member }, ...query }: ListAccounts): Promise<List<AccountReply>> {
    const range =
      query.user === undefined
        ? { index: 'byHome', equal: [member] }
        : { index: 'byCustomer', equal: [this.customers.idOf(member, query.user)] };
    const page = await this.readModels.page(accounts, range, query);
    const users = await this.customers.usersOf(page.items.map(({ customer }) => customer));
    return mapList(page, (account, index) => accountReply(account, users[index]));
  }
}
