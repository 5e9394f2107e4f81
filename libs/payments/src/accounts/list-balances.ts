import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, Name, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, memberInView } from '#kernel/ledger';
import { fieldsOf, type List, mapList, ReadModels } from '#kernel/projections';
import { BalanceReply } from './accounts.shapes.js';
import { balances } from './balances.projection.js';

export class ListBalances extends PagedQuery<List<BalanceReply>> {
  context!: Context;
  @Name("Only this member's books and its customers'", OPTIONAL) member?: string;
}

@QueryEndpoint(ListBalances, 'GET /v1/balances', {
  summary: 'List the balances of books',
  callers: ['operator', 'member'],
  reply: ListOf(BalanceReply),
})
export class ListBalancesHandler implements IQueryHandler<ListBalances> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...query }: ListBalances): Promise<List<BalanceReply>> {
    const only = memberInView(context, query.member);
    const range = only === undefined ? {} : { index: 'byMember', equal: [only] };
    return mapList(await this.readModels.page(balances, range, query), (document) => {
      const { member, ...reply } = fieldsOf(document);
      return reply;
    });
  }
}
