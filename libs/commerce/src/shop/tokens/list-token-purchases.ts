import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { STATUSES } from './purchase.js';
import { tokenPurchases } from './tokens.projection.js';
import { purchaseReply, TokenPurchaseReply } from './tokens.shapes.js';

export class ListTokenPurchases extends PagedQuery<List<TokenPurchaseReply>> {
  context!: MemberContext;
  @Choice('Only these', STATUSES, OPTIONAL) status?: string;
}

@QueryEndpoint(ListTokenPurchases, 'GET /v1/token-purchases', {
  summary: 'List the purchases of tokens',
  callers: ['seller'],
  reply: ListOf(TokenPurchaseReply),
})
export class ListTokenPurchasesHandler implements IQueryHandler<ListTokenPurchases> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({
    context: { member },
    ...query
  }: ListTokenPurchases): Promise<List<TokenPurchaseReply>> {
    const range =
      query.status === undefined
        ? { index: 'byVendor', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    return mapList(await this.readModels.page(tokenPurchases, range, query), (each) =>
      purchaseReply({ ...each, cost: { amount: each.cost, currency: each.costCurrency } }),
    );
  }
}
