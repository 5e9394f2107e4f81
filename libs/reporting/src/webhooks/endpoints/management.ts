import { type Decision, type Instant, problem, type StreamView, timeOf } from '#kernel/ledger';
import {
  DeliveryRequested,
  type Endpoint,
  EndpointChanged,
  type EndpointId,
  EndpointRegistered,
  EndpointRemoved,
  idOf,
  ReplayStarted,
  type SecretEntry,
  SecretRotated,
  SecretsExpired,
  type Span,
  type Terms,
} from './endpoint.js';
import { endpointsSlice, removalKey } from './endpoints.slice.js';

/** What a member decides about its endpoints. */

const MAX_ENDPOINTS = 10;
const MAX_SECRETS = 5;
export const MAX_PENDING = 250;

export const endpointNotFound = problem('endpoint_not_found', 404, 'There is no such endpoint.');
const tooManyEndpoints = problem(
  'too_many_endpoints',
  409,
  `A member may have ${MAX_ENDPOINTS} endpoints: remove one.`,
);
const tooManySecrets = problem(
  'too_many_secrets',
  409,
  `An endpoint may have ${MAX_SECRETS} secrets: wait for a grace to end, or rotate with none.`,
  'graceSeconds',
);
const tooManyPending = problem(
  'too_many_pending',
  409,
  `The endpoint has ${MAX_PENDING} deliveries waiting. Replay a span, or ask again later.`,
);
const replayUnderWay = problem(
  'replay_under_way',
  409,
  'The endpoint is replaying a span. Wait for its end, or cancel it.',
);

/** Decides with the endpoint, if there is one. */
export function withEndpoint<Outcome>(
  stream: StreamView,
  id: string,
  decide: (endpoint: Endpoint) => Decision<Outcome>,
): Decision<Outcome> {
  const endpoint = stream.state(endpointsSlice).get(id);
  return endpoint ? decide(endpoint) : endpointNotFound;
}

export function register(
  stream: StreamView,
  registration: EndpointId & Terms & { secretEntry: SecretEntry },
): Decision<typeof registration> {
  const full = stream.state(endpointsSlice).size >= MAX_ENDPOINTS;
  return full ? tooManyEndpoints : EndpointRegistered(registration);
}

export function changeTerms(endpoint: Endpoint, terms: Terms): Decision<Terms> {
  return EndpointChanged({ ...idOf(endpoint), ...terms, erases: [endpoint.urlEntry] });
}

export function remove(stream: StreamView, id: string): Decision<unknown> {
  const endpoint = stream.state(endpointsSlice).get(id);
  if (!endpoint) {
    return stream.recall(removalKey(id)) ? { alreadyDone: removalKey(id) } : endpointNotFound;
  }
  const erases = [endpoint.urlEntry, ...endpoint.secrets.map(({ entry }) => entry)];
  return EndpointRemoved({ ...idOf(endpoint), erases });
}

export function rotateSecret(
  endpoint: Endpoint,
  secretEntry: SecretEntry,
  graceSeconds: number,
  now: Instant,
): Decision<{ secretEntry: SecretEntry; graceEndsAt: string }> {
  const subject = idOf(endpoint);
  const graceEndsAt = timeOf(now + graceSeconds * 1000);
  const rotated = SecretRotated({ ...subject, secretEntry, graceEndsAt });
  if (graceSeconds > 0) return endpoint.secrets.length >= MAX_SECRETS ? tooManySecrets : rotated;
  // A leaked secret ends here and now, and not when some other node's clock agrees.
  const erases = endpoint.secrets.map(({ entry }) => entry);
  return [SecretsExpired({ ...subject, erases }), rotated];
}

export function requestDelivery(
  endpoint: Endpoint,
  { id, type }: { id: string; type: string },
): Decision<unknown> {
  const full = endpoint.pending.size >= MAX_PENDING && !endpoint.pending.has(id);
  return full ? tooManyPending : DeliveryRequested({ ...idOf(endpoint), event: id, type });
}

export function startReplay(endpoint: Endpoint, span: Span): Decision<unknown> {
  return endpoint.replay ? replayUnderWay : ReplayStarted({ ...idOf(endpoint), ...span });
}
