import { messageOf, Sqlite, type SqlValue, Writer, type WriterOptions } from '#storage';
import {
  type Collection,
  type Document,
  ReadStore,
  type Scan,
  scanFields,
  type Stamp,
} from './read-store.js';
import { column, table } from './sqlite-tables.js';
import * as writing from './sqlite-writes.js';

/** A table for each collection, with the documents as JSON text under indexes on expressions. */
export class SqliteReadStore extends ReadStore {
  private readonly sqlite: Sqlite;
  private readonly writer: Writer<typeof writing.writes>;

  constructor(path: string, options: WriterOptions & { temporary?: boolean } = {}) {
    super();
    // A power cut may take the latest commits, but a checkpoint never outlives the work before it.
    this.sqlite = new Sqlite(path, {
      store: 'read store',
      synchronous: options.temporary ? 'OFF' : 'NORMAL',
      scattered: true,
      format: 1,
      schema: '',
    });
    this.writer = new Writer(this.sqlite, writing, options);
  }

  create({ name, indexes }: Collection): Promise<void> {
    return this.writer.write('create', { name, indexes });
  }

  async get<Fields>(
    collection: Collection<Fields>,
    ids: readonly string[],
  ): Promise<Document<Fields>[]> {
    return this.select(collection, 'id IN (SELECT value FROM json_each(?))', [JSON.stringify(ids)]);
  }

  async scan<Fields>(collection: Collection<Fields>, scan: Scan): Promise<Document<Fields>[]> {
    const fields = scanFields(collection as Collection, scan);
    const order = column(fields.order);
    const conditions = ['TRUE', ...fields.fixed.map((field) => `${column(field)} = ?`)];
    const parameters: SqlValue[] = [...(scan.equal ?? [])];
    const where = (condition: string, ...values: SqlValue[]): void => {
      conditions.push(condition);
      parameters.push(...values);
    };
    // The planner seeks by the first lower bound that it meets, and `after` is the tighter one.
    if (scan.after)
      where(`${order} >= ? AND (${order}, id) > (?, ?)`, scan.after[0], ...scan.after);
    if (scan.above !== undefined) where(`${scan.after ? '+' : ''}${order} > ?`, scan.above);
    if (scan.upTo !== undefined) where(`${order} <= ?`, scan.upTo);
    const clause = `${conditions.join(' AND ')} ORDER BY ${order}, id LIMIT ?`;
    return this.select(collection, clause, [...parameters, scan.limit]);
  }

  async put<Fields>(
    { name }: Collection<Fields>,
    documents: readonly Document<Fields>[],
  ): Promise<void> {
    if (documents.length === 0) return;
    const written = this.writer.write('put', name, JSON.stringify(documents));
    // A thread can then write these while the next collection's are being made.
    this.writer.flush();
    return written;
  }

  compareAndPut<Fields>(
    { name }: Collection<Fields>,
    document: Document<Fields>,
    expected: Stamp | undefined,
  ): Promise<boolean> {
    return this.writer.write('compareAndPut', name, document, expected);
  }

  remove({ name }: Collection, ids: readonly string[], generation: number): Promise<void> {
    return this.writer.write('remove', name, ids, generation);
  }

  replace(target: Collection, { name, indexes }: Collection): Promise<void> {
    return this.writer.write('replace', target.name, { name, indexes });
  }

  drop(name: string): Promise<void> {
    return this.writer.write('drop', name);
  }

  async names(): Promise<string[]> {
    return this.sqlite.rows(
      `SELECT json_quote(name) AS json FROM sqlite_schema WHERE type = 'table'`,
    );
  }

  close(): Promise<void> {
    return this.writer.close();
  }

  private select<Fields>(
    collection: Pick<Collection, 'name'>,
    clause: string,
    parameters: SqlValue[],
  ): Document<Fields>[] {
    try {
      const sql = `SELECT body AS json FROM ${table(collection)} WHERE ${clause}`;
      return this.sqlite.rows(sql, ...parameters);
    } catch (error) {
      if (messageOf(error).startsWith('no such table')) return [];
      throw error;
    }
  }
}
