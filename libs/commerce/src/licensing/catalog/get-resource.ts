import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type Context, fail, maySee } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { resourceNotFound } from './resource.js';
import { resources } from './resources.projection.js';
import { withBalance } from './resources.replies.js';
import { ResourceBalanceReply } from './resources.shapes.js';

export class GetResource extends ItemQuery<ResourceBalanceReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetResource, 'GET /v1/resources/:id', {
  summary: 'Get a resource and its balance',
  callers: ['seller', 'operator'],
  reply: ResourceBalanceReply,
})
export class GetResourceHandler implements IQueryHandler<GetResource> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, ...freshness }: GetResource): Promise<ResourceBalanceReply> {
    const resource = await this.readModels.get(resources, id, freshness);
    if (!resource || !maySee(context, resource.owner)) return fail(resourceNotFound);
    return withBalance(this.readModels, resource, freshness);
  }
}
