import { type Instant, timeOf } from '#kernel/ledger';
import type { Endpoint } from './endpoint.js';
import { EndpointReply } from './endpoints.shapes.js';

export function endpointReply(
  endpoint: Endpoint,
  url: string | undefined,
  now: Instant,
): EndpointReply {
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
