/** The revision of a stream with no events. Its first event has revision 0. */
export const NO_STREAM = -1;

/**
 * A place in one store's log. Positions grow with the log, but not by one, and mean nothing in
 * another store: no event or id may contain one.
 */
export type Position = number;

/** The position before every event. */
export const LOG_START: Position = -1;

export interface EventRecord {
  /** A UUID in lower case. */
  readonly id: string;
  readonly type: string;
  /** Plain JSON, which comes back with its keys in the same order. */
  readonly data: object;
  readonly metadata: object;
}

export interface StoredEvent extends EventRecord {
  readonly stream: string;
  readonly revision: number;
  readonly position: Position;
  /** About its size in the store. */
  readonly bytes: number;
}

export interface Append {
  readonly stream: string;
  /** The revision of the stream's last event, or `NO_STREAM`. */
  readonly expectedRevision: number;
  /** At least one, and under 1 MiB together. */
  readonly events: readonly EventRecord[];
}

export interface LogPage {
  readonly events: readonly StoredEvent[];
  /** Where to go on from. It can pass the last event, since a store may log things of its own. */
  readonly end: Position;
}

/** The stream is not at the expected revision, and the append wrote nothing. */
export class RevisionConflict extends Error {
  override readonly name = 'RevisionConflict';

  constructor({ stream, expectedRevision }: Append) {
    super(`Stream ${stream} is not at revision ${expectedRevision}`);
  }
}

/**
 * An append-only log of streams. Every call ends within a few seconds, if need be by throwing
 * `StoreUnavailable`, and every read sees all appends acknowledged before it.
 */
export abstract class EventStore {
  /**
   * Writes all of the events durably or none. After `StoreUnavailable` the outcome is open: send
   * the very same append again, which succeeds and writes nothing if the first one got through.
   */
  abstract append(append: Append): Promise<void>;

  /** Makes the appends in this order in the log. After a failure, some first ones may stand. */
  abstract appendInOrder(appends: readonly Append[]): Promise<void>;

  /** Up to `limit` events from a revision on; fewer only at the stream's end, or once they have `PAGE_BYTES`. */
  abstract readStream(stream: string, fromRevision: number, limit: number): Promise<StoredEvent[]>;

  /** Events after a position, within the same bounds. The log is read to its end when `end` equals `after`. */
  abstract readAll(after: Position, limit: number): Promise<LogPage>;

  /** The position at which reading everything would end now. */
  abstract head(): Promise<Position>;

  /** Throws `StoreUnavailable`, with the reason, unless the store is fit to serve. */
  async check(): Promise<void> {
    await this.head();
  }

  /** Starts a search for damage, where the store does none itself. `check` reports what it finds. */
  scanForDamage(): void {}

  abstract close(): Promise<void>;
}

export const bytesOf = (events: readonly StoredEvent[]): number =>
  events.reduce((sum, { bytes }) => sum + bytes, 0);
