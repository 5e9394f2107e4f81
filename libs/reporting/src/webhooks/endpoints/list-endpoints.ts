import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, pageOfMap } from '#kernel/projections';
import { Vault } from '#stores/vault';
import { Endpoints } from './endpoints.js';
import { endpointReply } from './endpoints.replies.js';
import { EndpointReply } from './endpoints.shapes.js';

export class ListEndpoints extends PagedQuery<List<EndpointReply>> {
  context!: MemberContext;
}

@QueryEndpoint(ListEndpoints, 'GET /v1/webhook-endpoints', {
  summary: 'List endpoints',
  callers: ['member'],
  reply: ListOf(EndpointReply),
})
export class ListEndpointsHandler implements IQueryHandler<ListEndpoints> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
  ) {}

  async execute({ context, ...paging }: ListEndpoints): Promise<List<EndpointReply>> {
    const page = pageOfMap(await this.endpoints.all(context), paging);
    const urls = await this.vault.getEach(page.items.map(({ urlEntry }) => urlEntry));
    return mapList(page, (endpoint, index) =>
      endpointReply(endpoint, urls[index]?.url, context.now),
    );
  }
}
