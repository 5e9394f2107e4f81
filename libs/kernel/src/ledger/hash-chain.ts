import { hash, randomUUID } from 'node:crypto';
import { NO_STREAM } from '#stores/events';
import { type Context, type Instant, timeOf } from './context.js';
import type { LedgerEvent, NewEvent, RequestMark } from './event.js';

/** The end of a stream: what the next event is chained to. */
export interface ChainEnd {
  readonly stream: string;
  readonly revision: number;
  readonly hash: string | null;
}

export const chainStart = (stream: string): ChainEnd => ({
  stream,
  revision: NO_STREAM,
  hash: null,
});

/** The text that an event's hash covers. Its members and their order are a stored format. */
export function hashedText(event: Omit<LedgerEvent, 'hash'>): string {
  return JSON.stringify({
    stream: event.stream,
    revision: event.revision,
    id: event.id,
    type: event.type,
    version: event.version,
    time: event.time,
    actor: event.actor,
    correlationId: event.correlationId,
    request: event.request,
    previousHash: event.previousHash,
    data: event.data,
  });
}

/** A UUID of version 7. It begins with the time, so that an index of such ids grows at one end. */
function eventId(now: Instant): string {
  const time = Math.max(0, Math.floor(now)).toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

/** Gives a new event its place after the end of a stream, and says how large it is. */
export function chain<Data>(
  end: ChainEnd,
  { type, version, data }: NewEvent<Data>,
  context: Context,
  request?: RequestMark,
): { event: LedgerEvent<Data>; bytes: number } {
  const event = {
    stream: end.stream,
    revision: end.revision + 1,
    id: eventId(context.now),
    type,
    version,
    time: timeOf(context.now),
    actor: context.actor,
    correlationId: context.correlationId,
    request,
    previousHash: end.hash,
    data,
    hash: '',
  };
  const text = hashedText(event);
  event.hash = hash('sha256', text);
  return { event, bytes: Buffer.byteLength(text) };
}

export const matchesHash = (event: LedgerEvent): boolean =>
  hash('sha256', hashedText(event)) === event.hash;

/** The event, unless it was changed after it was written. */
export function intact<Event extends LedgerEvent>(event: Event): Event {
  if (matchesHash(event)) return event;
  throw new Error(`Event ${event.revision} of ${event.stream} does not match its hash`);
}

/** Why the event cannot follow this end of its stream, if it cannot. */
export function chainFault(end: ChainEnd, event: LedgerEvent): string | undefined {
  if (!matchesHash(event)) return 'does not match its hash';
  if (event.revision !== end.revision + 1)
    return `stands where revision ${end.revision + 1} is due`;
  if (event.previousHash !== end.hash) return 'is not chained to the event before it';
  return undefined;
}
