import { eventType, type Instant, type NewEvent } from '#kernel/ledger';
import type { VaultId } from '#stores/vault';

/** An event's place in its stream. Unlike its position, that is the same in every store. */
export interface Place {
  readonly stream: string;
  readonly revision: number;
}

export const placeOf = ({ stream, revision }: Place): Place => ({ stream, revision });

/** A URL often holds a token, so it is kept in the vault like a secret. */
export type UrlEntry = VaultId<{ url: string }>;
export type SecretEntry = VaultId<{ secret: string }>;

export interface EndpointId {
  readonly member: string;
  readonly endpoint: string;
}

export interface Terms {
  readonly urlEntry: UrlEntry;
  /** Where absent, every type, those of later releases included. */
  readonly types?: readonly string[];
  readonly description?: string;
}

interface Erasing {
  readonly erases: readonly string[];
}

export const PAUSE_REASONS = ['requested', 'gone', 'failing'] as const;
export type PauseReason = (typeof PAUSE_REASONS)[number];

export const ATTEMPT_ERRORS = ['timeout', 'failed', 'forbidden', 'unavailable'] as const;

/** One request. It has the status of the reply, or else why there was none. */
export interface Attempt {
  readonly event: string;
  readonly type: string;
  readonly time: string;
  readonly status?: number;
  readonly error?: (typeof ATTEMPT_ERRORS)[number];
  /** One that was not accepted and has no such time is given up. */
  readonly retryAt?: string;
}

export const isAccepted = ({ status = 0 }: Pick<Attempt, 'status'>): boolean =>
  status >= 200 && status < 300;

export interface Round extends EndpointId {
  /** The endpoint's `edition` when the round began. */
  readonly edition: number;
  readonly attempts: readonly Attempt[];
  /** The last new event that it took from the feed. */
  readonly reached?: Place;
  /** The last event that it took from the span that is being replayed. */
  readonly replayed?: Place;
  readonly replayEnded?: boolean;
  readonly setbacks: number;
  readonly restsUntil?: string;
}

/** Part of a feed. Both ends belong to it, and each has its public id beside its place. */
export interface Span {
  readonly from: Place & { readonly id: string };
  readonly to: Place & { readonly id: string };
}

export const EndpointRegistered = eventType<EndpointId & Terms & { secretEntry: SecretEntry }>(
  'WebhookEndpointRegistered',
);
export const EndpointChanged = eventType<EndpointId & Terms & Erasing>('WebhookEndpointChanged');
export const EndpointPaused = eventType<EndpointId & { reason: PauseReason }>(
  'WebhookEndpointPaused',
);
export const EndpointResumed = eventType<EndpointId>('WebhookEndpointResumed');
export const EndpointRemoved = eventType<EndpointId & Erasing>('WebhookEndpointRemoved');

/** No earlier secret signs beyond `graceEndsAt`. */
export const SecretRotated = eventType<
  EndpointId & { secretEntry: SecretEntry; graceEndsAt: string }
>('WebhookSecretRotated');
export const SecretsExpired = eventType<EndpointId & Erasing>('WebhookSecretsExpired');

export const DeliveryRequested = eventType<EndpointId & Pick<Attempt, 'event' | 'type'>>(
  'WebhookDeliveryRequested',
);
export const ReplayStarted = eventType<EndpointId & Span>('WebhookReplayStarted');
export const ReplayCancelled = eventType<EndpointId>('WebhookReplayCancelled');

/** A batch of attempts, and how far they brought the endpoint. */
export const RoundEnded = eventType<Round>('WebhookRoundEnded');

export const ENDPOINT_EVENTS = [
  EndpointRegistered,
  EndpointChanged,
  EndpointPaused,
  EndpointResumed,
  EndpointRemoved,
  SecretRotated,
  SecretsExpired,
  DeliveryRequested,
  ReplayStarted,
  ReplayCancelled,
  RoundEnded,
];

const TYPES = new Set(ENDPOINT_EVENTS.map(({ type }) => type));

export const subjectIn = ({ type, data }: NewEvent): EndpointId | undefined =>
  TYPES.has(type) ? (data as EndpointId) : undefined;

/** A delivery that waits for a further attempt. */
export interface Pending {
  readonly type: string;
  readonly failures: number;
  readonly dueAt: Instant;
  readonly firstFailedAt?: Instant;
  /** The revision at which the member asked for it, if it did. */
  readonly requestedIn?: number;
}

export const EVERY_TYPE = '*';

export interface Endpoint extends Terms {
  readonly id: string;
  readonly member: string;
  readonly registeredAt: string;
  /** The revision of its last change other than a round. */
  readonly edition: number;
  readonly paused?: PauseReason;
  /** Newest first. All but the first are in their grace, and so have an expiry. */
  readonly secrets: readonly { readonly entry: SecretEntry; readonly expiresAt?: Instant }[];
  /** For each type, the revision from which it is wanted, so that adding one sends no history. */
  readonly wantedSince: ReadonlyMap<string, number>;
  /** Each wanted event up to here is delivered, given up or pending. */
  readonly reached?: Place;
  readonly pending: ReadonlyMap<string, Pending>;
  readonly replay?: Span & { readonly startedIn: number; readonly reached?: Place };
  readonly rounds: number;
  /** Rounds in which a new event failed and none was accepted, since the last that was. */
  readonly setbacks: number;
  readonly restsUntil?: Instant;
  readonly acceptedAt?: Instant;
}

export const idOf = ({ member, id }: Endpoint): EndpointId => ({ member, endpoint: id });
