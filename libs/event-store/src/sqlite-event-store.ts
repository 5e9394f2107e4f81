import { Sqlite } from '#storage';
import {
  type Append,
  EventStore,
  LOG_START,
  type LogPage,
  NO_STREAM,
  type Position,
  RevisionConflict,
  type StoredEvent,
} from './event-store.js';

const SCHEMA = `
  CREATE TABLE events (
    position INTEGER PRIMARY KEY,
    stream TEXT NOT NULL,
    revision INTEGER NOT NULL,
    id TEXT NOT NULL,
    type TEXT NOT NULL,
    data TEXT NOT NULL,
    metadata TEXT NOT NULL,
    UNIQUE (stream, revision)
  ) STRICT`;

const SELECT_EVENTS = `
  SELECT '{"position":' || position || ',"stream":' || json_quote(stream) ||
         ',"revision":' || revision || ',"id":' || json_quote(id) || ',"type":' || json_quote(type) ||
         ',"data":' || data || ',"metadata":' || metadata || '}' AS json
  FROM events`;

/** An append with its events as table rows, so that bad data fails before it joins a commit. */
interface Serialized extends Append {
  readonly rows: readonly (readonly [id: string, type: string, data: string, metadata: string])[];
}

interface Waiting {
  readonly append: Serialized;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Appends that arrive in one turn of the event loop share a transaction, and so one disk sync. */
export class SqliteEventStore extends EventStore {
  private readonly sqlite: Sqlite;
  private waiting: Waiting[] = [];

  constructor(path: string) {
    super();
    this.sqlite = new Sqlite(path, {
      store: 'event store',
      synchronous: 'FULL',
      format: 1,
      schema: SCHEMA,
    });
  }

  append(append: Append): Promise<void> {
    return new Promise((resolve, reject) => {
      const count = this.waiting.push({ append: serialize(append), resolve, reject });
      if (count === 1) setImmediate(() => this.commitWaiting());
    });
  }

  async appendInOrder(appends: readonly Append[]): Promise<void> {
    this.sqlite.transaction(() => {
      for (const append of appends) {
        if (!this.write(serialize(append))) throw new RevisionConflict(append);
      }
    });
  }

  async readStream(stream: string, fromRevision: number, limit: number): Promise<StoredEvent[]> {
    return this.sqlite.rows(
      `${SELECT_EVENTS} WHERE stream = ? AND revision >= ? ORDER BY revision LIMIT ?`,
      stream,
      fromRevision,
      limit,
    );
  }

  async readAll(after: Position, limit: number): Promise<LogPage> {
    const events = this.sqlite.rows<StoredEvent>(
      `${SELECT_EVENTS} WHERE position > ? ORDER BY position LIMIT ?`,
      after,
      limit,
    );
    return { events, end: events.at(-1)?.position ?? after };
  }

  async head(): Promise<Position> {
    return Number(this.sqlite.value('SELECT max(position) FROM events') ?? LOG_START);
  }

  async close(): Promise<void> {
    this.commitWaiting();
    this.sqlite.close();
  }

  private commitWaiting(): void {
    const group = this.waiting;
    this.waiting = [];
    if (group.length === 0) return;
    try {
      const written = this.sqlite.transaction(() => group.map(({ append }) => this.write(append)));
      group.forEach(({ append, resolve, reject }, index) => {
        if (written[index]) resolve();
        else reject(new RevisionConflict(append));
      });
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  /** Whether the events now stand at the revisions asked for. */
  private write(append: Serialized): boolean {
    const { stream, expectedRevision, rows } = append;
    const last = this.sqlite.value('SELECT max(revision) FROM events WHERE stream = ?', stream);
    if ((last ?? NO_STREAM) !== expectedRevision) return this.isRepeat(append);
    rows.forEach((row, index) => {
      this.sqlite.run(
        'INSERT INTO events (stream, revision, id, type, data, metadata) VALUES (?, ?, ?, ?, ?, ?)',
        stream,
        expectedRevision + 1 + index,
        ...row,
      );
    });
    return true;
  }

  private isRepeat({ stream, expectedRevision, events }: Append): boolean {
    const sql = 'SELECT id FROM events WHERE stream = ? AND revision = ?';
    return events.every(
      ({ id }, index) => this.sqlite.value(sql, stream, expectedRevision + 1 + index) === id,
    );
  }
}

function serialize(append: Append): Serialized {
  const rows = append.events.map(
    ({ id, type, data, metadata }) =>
      [id, type, JSON.stringify(data), JSON.stringify(metadata)] as const,
  );
  return { ...append, rows };
}
