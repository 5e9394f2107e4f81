import { SetupError } from '#stores/drivers';
import {
  type Append,
  EventStore,
  LOG_START,
  type LogPage,
  type Position,
  type StoredEvent,
} from '../event-store.js';
import { appendRequest, checkAppended } from './appending.js';
import { eventsRemoved } from './failures.js';
import { Link } from './link.js';
import { Namespace } from './namespace.js';
import type { ReadRequest } from './protocol.js';
import { headRequest, logRequest, streamRequest } from './read-requests.js';
import { eventOf, type LogRecord, positionOf } from './records.js';
import { settingsOf } from './settings.js';

/** Node fires a longer timer at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export interface EventStoreDbOptions {
  /** Streams are stored as `<namespace>.<stream>`. */
  readonly namespace?: string;
  /** How long an append may take, and how long a read may go without an event. */
  readonly timeoutMs?: number;
}

/** It connects on first use and again after any fault, so the server may come and go. */
export class EventStoreDbStore extends EventStore {
  private readonly namespace: Namespace;
  private readonly link: Link;

  constructor(url: string, { namespace = 'farthing', timeoutMs = 3000 }: EventStoreDbOptions = {}) {
    super();
    if (!(timeoutMs >= 1 && timeoutMs <= MAX_TIMEOUT_MS)) {
      throw new SetupError(`The EventStoreDB timeout must be from 1 to ${MAX_TIMEOUT_MS} ms`);
    }
    this.namespace = new Namespace(namespace);
    this.link = new Link(settingsOf(url, timeoutMs));
  }

  async append(append: Append): Promise<void> {
    const request = appendRequest(append, this.namespace);
    await this.link.run(async (connection) => {
      checkAppended(await connection.append(request), append, this.namespace);
    });
  }

  async appendInOrder(appends: readonly Append[]): Promise<void> {
    // One at a time: sent together, a later one could be written although an earlier one failed.
    for (const append of appends) await this.append(append);
  }

  async readStream(stream: string, fromRevision: number, limit: number): Promise<StoredEvent[]> {
    if (limit === 0) return [];
    const records = await this.read(streamRequest(this.namespace, stream, fromRevision, limit));
    return records.map((record, index) => {
      const event = eventOf(record, this.namespace);
      // `$maxCount`, `$maxAge` and deletion hide events silently, and the rest give a wrong balance.
      if (event?.revision === fromRevision + index) return event;
      throw eventsRemoved(this.namespace.nameOf(stream));
    });
  }

  async readAll(after: Position, limit: number): Promise<LogPage> {
    // Only an offset that the server gave out is valid, so read from `after` itself and drop it.
    const records = (await this.read(logRequest(after, limit + 1), 1))
      .filter((record) => positionOf(record) > after)
      .slice(0, limit);
    const last = records.at(-1);
    return {
      events: records.flatMap((record) => eventOf(record, this.namespace) ?? []),
      end: last ? positionOf(last) : after,
    };
  }

  async head(): Promise<Position> {
    const [last] = await this.read(headRequest());
    return last ? positionOf(last) : LOG_START;
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private read(request: ReadRequest, skipped = 0): Promise<LogRecord[]> {
    return this.link.run((connection, onProgress) => connection.read(request, skipped, onProgress));
  }
}
