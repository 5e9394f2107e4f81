import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { Endpoints } from './endpoints.js';
import { endpointReply } from './endpoints.replies.js';
import { EndpointReply } from './endpoints.shapes.js';

export class GetEndpoint extends ItemQuery<EndpointReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetEndpoint, 'GET /v1/webhook-endpoints/:id', {
  summary: 'Get an endpoint, and how it stands',
  callers: ['member'],
  reply: EndpointReply,
})
export class GetEndpointHandler implements IQueryHandler<GetEndpoint> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
  ) {}

  async execute({ context, id }: GetEndpoint): Promise<EndpointReply> {
    const endpoint = await this.endpoints.get(context, id);
    return endpointReply(endpoint, (await this.vault.get(endpoint.urlEntry))?.url, context.now);
  }
}
