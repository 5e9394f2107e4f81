import {
  checkSqlite,
  scanForDamage,
  Sqlite,
  type SqlValue,
  Writer,
  type WriterOptions,
} from '#stores/drivers';
import {
  type Append,
  EventStore,
  LOG_START,
  type LogPage,
  type Position,
  RevisionConflict,
  type StoredEvent,
} from './event-store.js';
import * as writing from './sqlite-writes.js';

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
         ',"data":' || data || ',"metadata":' || metadata || '}'
  FROM events`;

/** The log in one table. Appends that arrive together share a transaction, and so one disk sync. */
export class SqliteEventStore extends EventStore {
  private readonly sqlite: Sqlite;
  private readonly writer: Writer<typeof writing.writes>;

  constructor(
    path: string,
    private readonly options: WriterOptions = {},
  ) {
    super();
    this.sqlite = new Sqlite(path, {
      store: 'event store',
      synchronous: 'FULL',
      format: 1,
      schema: SCHEMA,
    });
    this.writer = new Writer(this.sqlite, writing, options);
  }

  append(append: Append): Promise<void> {
    return this.appendInOrder([append]);
  }

  async appendInOrder(appends: readonly Append[]): Promise<void> {
    const conflicting = appends[await this.writer.write('append', appends.map(serialize))];
    if (conflicting) throw new RevisionConflict(conflicting);
  }

  async readStream(stream: string, fromRevision: number, limit: number): Promise<StoredEvent[]> {
    return this.select(
      `${SELECT_EVENTS} WHERE stream = ? AND revision >= ? ORDER BY revision LIMIT ?`,
      stream,
      fromRevision,
      limit,
    );
  }

  async readAll(after: Position, limit: number): Promise<LogPage> {
    const events = this.select(
      `${SELECT_EVENTS} WHERE position > ? ORDER BY position LIMIT ?`,
      after,
      limit,
    );
    return { events, end: events.at(-1)?.position ?? after };
  }

  async head(): Promise<Position> {
    return Number(this.sqlite.value('SELECT max(position) FROM events') ?? LOG_START);
  }

  override async check(): Promise<void> {
    await super.check();
    await checkSqlite(this.sqlite);
  }

  override scanForDamage(): void {
    scanForDamage(this.sqlite, this.options);
  }

  close(): Promise<void> {
    return this.writer.close();
  }

  private select(sql: string, ...parameters: SqlValue[]): StoredEvent[] {
    const { rows } = this.sqlite.page<Omit<StoredEvent, 'bytes'>>(sql, ...parameters);
    return rows.map(({ row, bytes }) => Object.assign(row, { bytes }));
  }
}

const serialize = ({ stream, expectedRevision, events }: Append): writing.Serialized => [
  stream,
  expectedRevision,
  events.map(({ id, type, data, metadata }) => [
    id,
    type,
    JSON.stringify(data),
    JSON.stringify(metadata),
  ]),
];
