import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, maySee, resourceBook } from '#kernel/ledger';
import { ZERO } from '#kernel/money';
import { type Freshness, type List, type Paging, ReadModels } from '#kernel/projections';
import { balanceId, balances } from '#payments/accounts';
import { resourceNotFound } from './resource.js';
import { resources } from './resources.projection.js';
import { resourceReply } from './resources.replies.js';
import type { ResourceBalanceReply, ResourceReply } from './resources.shapes.js';

async function withBalance(
  readModels: ReadModels,
  resource: ResourceReply,
  freshness: Freshness,
): Promise<ResourceBalanceReply> {
  const id = balanceId(resourceBook(resource.owner, resource.id), resource.currency);
  const book = await readModels.get(balances, id, freshness);
  return { ...resourceReply(resource), balance: book?.balance ?? ZERO };
}

export class GetResource extends Query<ResourceBalanceReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetResource)
export class GetResourceHandler implements IQueryHandler<GetResource> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, freshness }: GetResource): Promise<ResourceBalanceReply> {
    const resource = await this.readModels.get(resources, id, freshness);
    if (!resource || !maySee(context, resource.owner)) return fail(resourceNotFound);
    return withBalance(this.readModels, resource, freshness);
  }
}

export class ListResources extends Query<List<ResourceBalanceReply>> {
  constructor(
    readonly context: Context,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListResources)
export class ListResourcesHandler implements IQueryHandler<ListResources> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({
    context: { member },
    paging,
  }: ListResources): Promise<List<ResourceBalanceReply>> {
    const walk =
      member === undefined ? { index: 'inOrder' } : { index: 'byOwner', equal: [member] };
    const { items, next } = await this.readModels.page(resources, walk, paging);
    if (!paging.stale) await this.readModels.catchUp(balances);
    return {
      items: await Promise.all(
        items.map((each) => withBalance(this.readModels, each, { stale: true })),
      ),
      next,
    };
  }
}
