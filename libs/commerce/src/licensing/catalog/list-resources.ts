import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type List, ReadModels } from '#kernel/projections';
import { balances } from '#payments/accounts';
import { resources } from './resources.projection.js';
import { withBalance } from './resources.replies.js';
import { ResourceBalanceReply } from './resources.shapes.js';

export class ListResources extends PagedQuery<List<ResourceBalanceReply>> {
  context!: Context;
}

@QueryEndpoint(ListResources, 'GET /v1/resources', {
  summary: 'List resources, with their balances',
  callers: ['seller', 'operator'],
  reply: ListOf(ResourceBalanceReply),
})
export class ListResourcesHandler implements IQueryHandler<ListResources> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({
    context: { member },
    ...paging
  }: ListResources): Promise<List<ResourceBalanceReply>> {
    const range =
      member === undefined ? { index: 'inOrder' } : { index: 'byOwner', equal: [member] };
    const { items, next } = await this.readModels.page(resources, range, paging);
    if (!paging.stale) await this.readModels.catchUp(balances);
    return {
      items: await Promise.all(
        items.map((each) => withBalance(this.readModels, each, { stale: true })),
      ),
      next,
    };
  }
}
