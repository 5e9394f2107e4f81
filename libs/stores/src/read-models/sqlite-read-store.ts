import { checkSqlite, messageOf, Sqlite, type SqlValue } from '#stores/drivers';
import {
  type Collection,
  type Document,
  ReadStore,
  type Scan,
  scanFields,
  type ScanPage,
  type Stamp,
} from './read-store.js';
import { type ReadFileOptions, ReadStoreFile } from './sqlite-file.js';
import { column, table } from './sqlite-tables.js';

/** A table for each collection, with the documents as JSON text under indexes on expressions. */
export class SqliteReadStore extends ReadStore {
  private readonly file: ReadStoreFile;

  constructor(path: string, options: ReadFileOptions = {}) {
    super();
    this.file = new ReadStoreFile(path, options);
  }

  create({ name, indexes }: Collection): Promise<void> {
    return this.file.use(({ writer }) => writer.write('create', { name, indexes }));
  }

  async get<Fields>(
    collection: Collection<Fields>,
    ids: readonly string[],
  ): Promise<Document<Fields>[]> {
    const sql = `SELECT body FROM ${table(collection)} WHERE id IN (SELECT value FROM json_each(?))`;
    return (
      (await this.read((sqlite) => sqlite.rows<Document<Fields>>(sql, JSON.stringify(ids)))) ?? []
    );
  }

  async scan<Fields>(collection: Collection<Fields>, scan: Scan): Promise<ScanPage<Fields>> {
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
    const sql = `SELECT body FROM ${table(collection)} WHERE ${clause}`;
    const page = await this.read((sqlite) =>
      sqlite.page<Document<Fields>>(sql, ...parameters, scan.limit),
    );
    const documents = page?.rows.map(({ row }) => row) ?? [];
    return {
      documents,
      full: documents.length > 0 && (page?.full === true || documents.length === scan.limit),
    };
  }

  async put<Fields>(
    { name }: Collection<Fields>,
    documents: readonly Document<Fields>[],
  ): Promise<void> {
    if (documents.length === 0) return;
    return this.file.use(({ writer }) => {
      const written = writer.write('put', name, JSON.stringify(documents));
      // A thread can then write these while the next collection's are being made.
      writer.flush();
      return written;
    });
  }

  compareAndPut<Fields>(
    { name }: Collection<Fields>,
    document: Document<Fields>,
    expected: Stamp | undefined,
  ): Promise<boolean> {
    return this.file.use(({ writer }) => writer.write('compareAndPut', name, document, expected));
  }

  remove({ name }: Collection, ids: readonly string[], generation: number): Promise<void> {
    return this.file.use(({ writer }) => writer.write('remove', name, ids, generation));
  }

  replace(target: Collection, { name, indexes }: Collection): Promise<void> {
    return this.file.use(({ writer }) => writer.write('replace', target.name, { name, indexes }));
  }

  drop(name: string): Promise<void> {
    return this.file.use(({ writer }) => writer.write('drop', name));
  }

  async names(): Promise<string[]> {
    const sql = `SELECT json_quote(name) FROM sqlite_schema WHERE type = 'table'`;
    return this.file.use(({ sqlite }) => sqlite.rows<string>(sql));
  }

  async check(): Promise<void> {
    await this.file.use(({ sqlite }) => checkSqlite(sqlite));
  }

  close(): Promise<void> {
    return this.file.close();
  }

  /** Nothing, where the collection does not exist. */
  private async read<Result>(query: (sqlite: Sqlite) => Result): Promise<Result | undefined> {
    try {
      return await this.file.use(({ sqlite }) => query(sqlite));
    } catch (error) {
      if (messageOf(error).includes('no such table')) return undefined;
      throw error;
    }
  }
}
