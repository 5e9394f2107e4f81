import { type Instant, type NewEvent, type StreamView, timeOf } from '#kernel/ledger';
import {
  type Attempt,
  type Endpoint,
  EndpointPaused,
  idOf,
  isAccepted,
  type PauseReason,
  type Place,
  RoundEnded,
} from '../endpoints/endpoint.js';
import { endpointsSlice } from '../endpoints/endpoints.slice.js';
import { MAX_PENDING } from '../endpoints/management.js';

/** An endpoint is served in rounds: a batch of requests, and then one event for them all. */

export const ROUND_SIZE = 100;

const [MINUTE, HOUR] = [60, 60 * 60];

/** After each failure of one delivery. One more attempt follows the last. */
const RETRY_SECONDS = [
  5,
  MINUTE,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  6 * HOUR,
  12 * HOUR,
  24 * HOUR,
  24 * HOUR,
];

/** After each setback of the whole endpoint, and then always the longest. */
const REST_SECONDS = [5, MINUTE, 5 * MINUTE];
const LONGEST_REST_SECONDS = 30 * MINUTE;

const GONE = 410;

export interface Plan {
  /** The pending deliveries that are due. */
  readonly retries: readonly { readonly event: string; readonly type: string }[];
  /** How many events it may take from the feed. */
  readonly room: number;
}

export function planRound(endpoint: Endpoint, now: Instant): Plan {
  if (now < restsUntil(endpoint)) return { retries: [], room: 0 };
  const retries = [...endpoint.pending]
    .filter(([, { dueAt }]) => dueAt <= now)
    .sort(([, a], [, b]) => a.dueAt - b.dueAt)
    .slice(0, ROUND_SIZE / 2)
    .map(([event, { type }]) => ({ event, type }));
  // An endpoint that is down is probed with one event. The others wait in the feed, at no cost.
  const wanted = endpoint.setbacks > 0 ? 1 : ROUND_SIZE - retries.length;
  return { retries, room: Math.max(0, Math.min(wanted, MAX_PENDING - endpoint.pending.size)) };
}

/** Nothing is sent before then, whatever the feed brings. */
export const restsUntil = (endpoint: Endpoint): Instant =>
  endpoint.paused ? Infinity : (endpoint.restsUntil ?? 0);

/** When time alone brings work: a retry, the end of a rest, or a secret to erase. */
export function nextDueAt(endpoint: Endpoint, now: Instant): Instant {
  const rest = restsUntil(endpoint);
  const sendings =
    rest > now ? [rest] : Array.from(endpoint.pending.values(), ({ dueAt }) => dueAt);
  return Math.min(...sendings, ...endpoint.secrets.map(({ expiresAt = Infinity }) => expiresAt));
}

export interface Answer extends Pick<Attempt, 'status' | 'error'> {
  readonly retryAfterSeconds?: number;
}

export interface Result extends Answer, Pick<Attempt, 'event' | 'type' | 'time'> {
  /** Where the event came from: the feed's new events, or the span being replayed. A retry has neither. */
  readonly fresh?: Place;
  readonly replayed?: Place;
}

export interface RoundResult {
  /** The endpoint when the round began. */
  readonly basis: Endpoint;
  /** In the order of the feed, with no gap, since the last of them moves the endpoint's place. */
  readonly results: readonly Result[];
  readonly replayEnded: boolean;
}

/** The endpoint has asked to be left alone, for a while or for good. */
export const asksForQuiet = ({ status, retryAfterSeconds }: Answer): boolean =>
  status === GONE || retryAfterSeconds !== undefined;

export function endRound(stream: StreamView, report: RoundResult, now: Instant): NewEvent[] {
  const { basis, results } = report;
  const endpoint = stream.state(endpointsSlice).get(basis.id);
  // If another node's round came first, that one stands. What only this one sent is sent again.
  if (endpoint?.rounds !== basis.rounds) return [];

  // A failure says nothing about an endpoint that its member has changed since.
  const changed = endpoint.edition !== basis.edition;
  const reason = changed ? undefined : pauseReason(endpoint, results);
  const attempts = results.map((result): Attempt => {
    const { event, type, time, status, error } = result;
    const wait = changed || reason ? 0 : retrySeconds(endpoint, event);
    const again = !isAccepted(result) && wait !== undefined;
    return {
      event,
      type,
      time,
      status,
      error,
      retryAt: again ? timeOf(now + wait * 1000) : undefined,
    };
  });
  const sameReplay = endpoint.replay?.startedIn === basis.replay?.startedIn;
  const ended = RoundEnded({
    ...idOf(endpoint),
    edition: basis.edition,
    attempts,
    reached: results.findLast(({ fresh }) => fresh)?.fresh,
    replayed: sameReplay ? results.findLast(({ replayed }) => replayed)?.replayed : undefined,
    replayEnded: (sameReplay && report.replayEnded) || undefined,
    ...restAfter(endpoint, changed ? results.filter(isAccepted) : results, now),
  });
  return reason ? [ended, EndpointPaused({ ...idOf(endpoint), reason })] : [ended];
}

/** The wait that follows if the delivery fails now. Nothing, where that is its last attempt. */
const retrySeconds = ({ pending }: Endpoint, event: string): number | undefined =>
  RETRY_SECONDS[pending.get(event)?.failures ?? 0];

/**
 * A delivery is given up only by an endpoint that has accepted others meanwhile. Otherwise the
 * endpoint is down, and is paused with all that it is owed, however long the outage lasts.
 */
function pauseReason(endpoint: Endpoint, results: readonly Result[]): PauseReason | undefined {
  if (results.some(({ status }) => status === GONE)) return 'gone';
  if (results.some(isAccepted)) return undefined;
  const { acceptedAt = 0, pending } = endpoint;
  const down = results.some(
    ({ event }) =>
      retrySeconds(endpoint, event) === undefined &&
      acceptedAt <= (pending.get(event)?.firstFailedAt ?? 0),
  );
  return down ? 'failing' : undefined;
}

/** A failed retry is no setback, or one event that the receiver chokes on would hold up the rest. */
function restAfter(
  endpoint: Endpoint,
  results: readonly Result[],
  now: Instant,
): { setbacks: number; restsUntil?: string } {
  const accepted = results.some(isAccepted);
  const setback = !accepted && results.some(({ fresh, replayed }) => fresh ?? replayed);
  const earned = setback ? (REST_SECONDS[endpoint.setbacks] ?? LONGEST_REST_SECONDS) : 0;
  const asked = results.map(({ retryAfterSeconds = 0 }) => retryAfterSeconds);
  const seconds = Math.min(Math.max(earned, ...asked), LONGEST_REST_SECONDS);
  return {
    setbacks: accepted ? 0 : endpoint.setbacks + Number(setback),
    restsUntil: seconds > 0 ? timeOf(now + seconds * 1000) : undefined,
  };
}
