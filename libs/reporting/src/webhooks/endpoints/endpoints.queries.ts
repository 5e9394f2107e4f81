import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Instant, type MemberContext, timeOf } from '#kernel/ledger';
import { type List, mapList, pageOfMap, type Paging } from '#kernel/projections';
import { Vault } from '#stores/vault';
import type { Endpoint } from './endpoint.js';
import { Endpoints } from './endpoints.js';
import type { EndpointReply } from './endpoints.shapes.js';

export class GetEndpoint extends Query<EndpointReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetEndpoint)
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

export class ListEndpoints extends Query<List<EndpointReply>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListEndpoints)
export class ListEndpointsHandler implements IQueryHandler<ListEndpoints> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
  ) {}

  async execute({ context, paging }: ListEndpoints): Promise<List<EndpointReply>> {
    const page = pageOfMap(await this.endpoints.all(context), paging);
    const urls = await this.vault.getEach(page.items.map(({ urlEntry }) => urlEntry));
    return mapList(page, (endpoint, index) =>
      endpointReply(endpoint, urls[index]?.url, context.now),
    );
  }
}

function endpointReply(endpoint: Endpoint, url: string | undefined, now: Instant): EndpointReply {
  const { id, types, description, registeredAt, paused, acceptedAt, replay } = endpoint;
  const ifAhead = (instant = now) => (instant > now ? timeOf(instant) : undefined);
  return {
    id,
    url,
    types,
    description,
    registeredAt,
    status: paused ? 'paused' : 'active',
    pauseReason: paused,
    pending: endpoint.pending.size,
    acceptedAt: acceptedAt === undefined ? undefined : timeOf(acceptedAt),
    restsUntil: ifAhead(endpoint.restsUntil),
    graceEndsAt: ifAhead(endpoint.secrets[1]?.expiresAt),
    replay: replay && { from: replay.from.id, to: replay.to.id },
  };
}
