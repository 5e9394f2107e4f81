import { type LedgerEvent, type Slice, withChange, withEntry, withoutEntry } from '#kernel/ledger';
import {
  DeliveryRequested,
  type Endpoint,
  EndpointChanged,
  EndpointPaused,
  EndpointRegistered,
  EndpointRemoved,
  EndpointResumed,
  EVERY_TYPE,
  idOf,
  isAccepted,
  ReplayCancelled,
  ReplayStarted,
  type Round,
  RoundEnded,
  SecretRotated,
  SecretsExpired,
  subjectIn,
} from './endpoint.js';

const WEBHOOKS = 'webhooks';

/** A member's endpoints share a stream, because the limit on their number is a rule about them all. */
export const webhooksStream = (member: string): string => `${WEBHOOKS}-${member}`;

export const removalKey = (endpoint: string): string => `removed:${endpoint}`;

export const endpointsSlice: Slice<ReadonlyMap<string, Endpoint>> = {
  category: WEBHOOKS,
  name: 'endpoints',
  version: 1,
  initial: new Map(),

  evolve(endpoints, event) {
    if (EndpointRegistered.is(event)) {
      const { endpoint: id, secretEntry, ...terms } = event.data;
      return withEntry<string, Endpoint>(endpoints, id, {
        ...terms,
        id,
        registeredAt: event.time,
        edition: event.revision,
        secrets: [{ entry: secretEntry }],
        wantedSince: wantedAfter(new Map(), terms.types, event.revision),
        pending: new Map(),
        rounds: 0,
        setbacks: 0,
      });
    }
    const id = subjectIn(event)?.endpoint;
    if (id === undefined) return endpoints;
    if (EndpointRemoved.is(event)) return withoutEntry(endpoints, id);
    return withChange(endpoints, id, (endpoint) =>
      RoundEnded.is(event)
        ? afterRound(endpoint, event)
        : { ...afterChange(endpoint, event), edition: event.revision },
    );
  },

  keys: (event) => (EndpointRemoved.is(event) ? [removalKey(event.data.endpoint)] : []),

  due: (endpoints, now) =>
    [...endpoints.values()].flatMap((endpoint) => {
      const expired = endpoint.secrets.filter(({ expiresAt = Infinity }) => expiresAt <= now);
      const erases = expired.map(({ entry }) => entry);
      return erases.length > 0 ? [SecretsExpired({ ...idOf(endpoint), erases })] : [];
    }),
};

function afterChange(endpoint: Endpoint, event: LedgerEvent): Partial<Endpoint> {
  const { revision } = event;
  if (EndpointChanged.is(event)) {
    const { urlEntry, types, description } = event.data;
    const wantedSince = wantedAfter(endpoint.wantedSince, types, revision);
    return { urlEntry, types, description, wantedSince, ...freshStart(endpoint) };
  }
  if (EndpointPaused.is(event)) return { paused: event.data.reason };
  if (EndpointResumed.is(event)) return { paused: undefined, ...freshStart(endpoint) };
  if (SecretRotated.is(event)) {
    const end = Date.parse(event.data.graceEndsAt);
    const older = endpoint.secrets.map(({ entry, expiresAt = end }) => ({
      entry,
      expiresAt: Math.min(expiresAt, end),
    }));
    return { secrets: [{ entry: event.data.secretEntry }, ...older] };
  }
  if (SecretsExpired.is(event)) {
    return { secrets: endpoint.secrets.filter(({ entry }) => !event.data.erases.includes(entry)) };
  }
  if (DeliveryRequested.is(event)) {
    const delivery = { type: event.data.type, failures: 0, dueAt: 0, requestedIn: revision };
    const pending = withEntry(endpoint.pending, event.data.event, delivery);
    return { pending, restsUntil: undefined };
  }
  if (ReplayStarted.is(event)) {
    const { from, to } = event.data;
    return { replay: { from, to, startedIn: revision }, restsUntil: undefined };
  }
  return ReplayCancelled.is(event) ? { replay: undefined } : {};
}

/** The member has seen to the endpoint, so what waits is due at once, with all its attempts. */
function freshStart({ pending }: Endpoint): Partial<Endpoint> {
  const due = Array.from(
    pending,
    ([event, { type, requestedIn }]) =>
      [event, { type, requestedIn, failures: 0, dueAt: 0 }] as const,
  );
  return { pending: new Map(due), setbacks: 0, restsUntil: undefined };
}

/** A type that was wanted before keeps its start, so a change skips nothing that is still to send. */
function wantedAfter(
  before: Endpoint['wantedSince'],
  types: readonly string[] | undefined,
  revision: number,
): Endpoint['wantedSince'] {
  const since = (type: string): number => before.get(type) ?? before.get(EVERY_TYPE) ?? revision;
  return new Map((types ?? [...before.keys(), EVERY_TYPE]).map((type) => [type, since(type)]));
}

function afterRound(endpoint: Endpoint, { data, time }: LedgerEvent<Round>): Partial<Endpoint> {
  const now = Date.parse(time);
  const pending = new Map(endpoint.pending);
  for (const { event, type, retryAt } of data.attempts) {
    const { failures = 0, firstFailedAt = now, requestedIn = -1 } = pending.get(event) ?? {};
    // An attempt that began before the member asked is no answer to the request.
    if (requestedIn > data.edition) continue;
    if (retryAt === undefined) pending.delete(event);
    else
      pending.set(event, {
        type,
        failures: failures + 1,
        firstFailedAt,
        dueAt: Date.parse(retryAt),
      });
  }
  const replay = data.replayEnded ? undefined : endpoint.replay;
  return {
    pending,
    reached: data.reached ?? endpoint.reached,
    replay: replay && { ...replay, reached: data.replayed ?? replay.reached },
    rounds: endpoint.rounds + 1,
    setbacks: data.setbacks,
    restsUntil: data.restsUntil === undefined ? undefined : Date.parse(data.restsUntil),
    acceptedAt: data.attempts.some(isAccepted) ? now : endpoint.acceptedAt,
  };
}
