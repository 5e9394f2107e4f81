import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { PAGE_BYTES, StoreUnavailable } from '#stores/drivers';
import {
  type Append,
  bytesOf,
  type EventRecord,
  type EventStore,
  LOG_START,
  type Position,
  type StoredEvent,
} from '#stores/events';
import { mapInChunks } from './chunks.js';
import type { LedgerEvent, LoggedEvent } from './event.js';

/** Notes about one store's copy of the history. They are no part of the history itself. */
export const BOOKKEEPING_STREAM = 'bookkeeping';

const PAGE_EVENTS = 1000;
const READS_AT_ONCE = 50;
const RESEND_WITHIN_MS = 3000;
const RESEND_PAUSES_MS = [20, 100, 400];

export interface Page {
  readonly events: readonly LoggedEvent[];
  readonly end: Position;
  readonly bytes: number;
}

/** The event store, in the ledger's terms. Events come as they were written, not upcast. */
export class Log {
  /** A position before all of the history. On a shared server, the bookkeeping moves it far on. */
  start: Position = LOG_START;

  constructor(private readonly store: EventStore) {}

  /** Appends consecutive events of one stream. */
  async append(events: readonly LedgerEvent[]): Promise<void> {
    const append = toAppend(events);
    const deadline = performance.now() + RESEND_WITHIN_MS;
    for (let resends = 0; ; resends++) {
      try {
        await this.store.append(append);
        return;
      } catch (error) {
        // The outcome is open. Only the same ids at the same revision are safe to send again.
        const pause = RESEND_PAUSES_MS[resends];
        if (!(error instanceof StoreUnavailable) || !pause || performance.now() > deadline) {
          throw error;
        }
        await sleep(pause);
      }
    }
  }

  /** Appends runs of events, each of one stream, so that the log has them in this order. */
  appendInOrder(runs: readonly (readonly LedgerEvent[])[]): Promise<void> {
    return this.store.appendInOrder(runs.map(toAppend));
  }

  async eventAt(stream: string, revision: number): Promise<LoggedEvent | undefined> {
    const [stored] = await this.store.readStream(stream, revision, 1);
    return stored && fromStored(stored);
  }

  /** Those of these events that exist. Neighbours share a read. */
  async eventsAt(stream: string, revisions: readonly number[]): Promise<LoggedEvent[]> {
    const runs: { from: number; count: number }[] = [];
    for (const revision of [...new Set(revisions)].sort((a, b) => a - b)) {
      const run = runs.at(-1);
      if (run && revision === run.from + run.count && run.count < PAGE_EVENTS) run.count++;
      else runs.push({ from: revision, count: 1 });
    }
    const read = await mapInChunks(runs, READS_AT_ONCE, async ({ from, count }) => {
      const run: LoggedEvent[] = [];
      for await (const page of this.streamPages(stream, from, count)) run.push(...page);
      return run;
    });
    return read.flat();
  }

  /** A stream from a revision to its end, or `count` events of it, a page at a time. */
  async *streamPages(
    stream: string,
    fromRevision = 0,
    count = Infinity,
  ): AsyncGenerator<LoggedEvent[]> {
    for (let read = 0; read < count;) {
      const limit = Math.min(PAGE_EVENTS, count - read);
      const page = await this.store.readStream(stream, fromRevision + read, limit);
      if (page.length > 0) yield page.map(fromStored);
      if (page.length < limit && bytesOf(page) < PAGE_BYTES) return;
      read += page.length;
    }
  }

  /** The whole of a stream that is known to be short. */
  async readStream(stream: string): Promise<LoggedEvent[]> {
    const events: LoggedEvent[] = [];
    for await (const page of this.streamPages(stream)) events.push(...page);
    return events;
  }

  async page(after: Position, limit = PAGE_EVENTS): Promise<Page> {
    const { events, end } = await this.store.readAll(after, limit);
    const history = events.filter(({ stream }) => stream !== BOOKKEEPING_STREAM);
    return { events: history.map(fromStored), end, bytes: bytesOf(events) };
  }

  /** The history after one position and up to another, a page at a time. */
  async *pages(after: Position, upTo: Position): AsyncGenerator<LoggedEvent[]> {
    for (let position = after; position < upTo;) {
      const { events, end } = await this.page(position);
      if (end === position) throw new Error(`The log ends at ${end}, before position ${upTo}`);
      yield events.filter((event) => event.position <= upTo);
      position = end;
      // An embedded store answers at once, so a long read would otherwise starve every request.
      await nextTurn();
    }
  }

  head(): Promise<Position> {
    return this.store.head();
  }
}

type Metadata = Omit<LedgerEvent, 'stream' | 'revision' | 'id' | 'type' | 'data'>;

function toAppend(events: readonly LedgerEvent[]): Append {
  const [first] = events;
  if (!first) throw new Error('An append needs an event');
  return {
    stream: first.stream,
    expectedRevision: first.revision - 1,
    events: events.map(toRecord),
  };
}

function toRecord(event: LedgerEvent): EventRecord {
  const { id, type, version, time, actor, correlationId, request, previousHash, hash } = event;
  const metadata: Metadata = { version, time, actor, correlationId, request, previousHash, hash };
  return { id, type, data: event.data as object, metadata };
}

function fromStored(stored: StoredEvent): LoggedEvent {
  const { stream, revision, position, id, type, data } = stored;
  return Object.assign({}, stored.metadata as Metadata, {
    stream,
    revision,
    position,
    id,
    type,
    data,
  });
}
