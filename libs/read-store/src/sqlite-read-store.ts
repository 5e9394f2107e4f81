import { randomBytes } from 'node:crypto';
import { messageOf, Sqlite, type SqlValue } from '#storage';
import { identifier } from './identifier.js';
import {
  type Collection,
  type Document,
  ReadStore,
  type Scan,
  scanFields,
  type Stamp,
} from './read-store.js';

/** A table for each collection, with the documents as JSON text under indexes on expressions. */
export class SqliteReadStore extends ReadStore {
  private readonly sqlite: Sqlite;

  constructor(path: string) {
    super();
    // A power cut may take the latest commits, but a checkpoint never outlives the work before it.
    this.sqlite = new Sqlite(path, {
      store: 'read store',
      synchronous: 'NORMAL',
      scattered: true,
      format: 1,
      schema: '',
    });
  }

  async create(collection: Collection): Promise<void> {
    this.sqlite.transaction(() => {
      this.createTable(collection);
      for (const fields of this.missingIndexes(collection)) {
        // An index keeps its name when its table is renamed, so the name cannot follow the table's.
        const name = `index_${randomBytes(8).toString('hex')}`;
        this.sqlite.execute(`CREATE INDEX ${name} ON ${table(collection)} ${columns(fields)}`);
      }
    });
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
    collection: Collection<Fields>,
    documents: readonly Document<Fields>[],
  ): Promise<void> {
    if (documents.length === 0) return;
    this.sqlite.transaction(() => {
      this.createTable(collection);
      const guard = '(generation, position) < (excluded.generation, excluded.position)';
      for (const document of documents) this.upsert(collection, document, guard);
    });
  }

  async compareAndPut<Fields>(
    collection: Collection<Fields>,
    document: Document<Fields>,
    expected: Stamp | undefined,
  ): Promise<boolean> {
    return this.sqlite.transaction(() => {
      this.createTable(collection);
      const [stored] = this.select<object>(collection, 'id = ?', [document._id]);
      const matches =
        stored?._generation === expected?._generation && stored?._position === expected?._position;
      if (matches) this.upsert(collection, document, 'TRUE');
      return matches;
    });
  }

  async remove(collection: Collection, ids: readonly string[], generation: number): Promise<void> {
    this.sqlite.transaction(() => {
      if (!this.exists(collection)) return;
      this.sqlite.run(
        `DELETE FROM ${table(collection)}
         WHERE id IN (SELECT value FROM json_each(?)) AND generation = ?`,
        JSON.stringify(ids),
        generation,
      );
    });
  }

  async replace(target: Collection, source: Collection): Promise<void> {
    this.sqlite.transaction(() => {
      if (!this.exists(source) || this.missingIndexes(source).length > 0) return;
      this.sqlite.execute(`DROP TABLE IF EXISTS ${table(target)}`);
      this.sqlite.execute(`ALTER TABLE ${table(source)} RENAME TO ${table(target)}`);
    });
  }

  async drop(name: string): Promise<void> {
    this.sqlite.execute(`DROP TABLE IF EXISTS ${table({ name })}`);
  }

  async names(): Promise<string[]> {
    return this.sqlite.rows(
      `SELECT json_quote(name) AS json FROM sqlite_schema WHERE type = 'table'`,
    );
  }

  async close(): Promise<void> {
    this.sqlite.close();
  }

  private select<Fields>(
    collection: Named,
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

  private upsert(collection: Named, document: Document<unknown>, guard: string): void {
    this.sqlite.run(
      `INSERT INTO ${table(collection)} (id, generation, position, body) VALUES (?, ?, ?, ?)
       ON CONFLICT (id) DO UPDATE
       SET generation = excluded.generation, position = excluded.position, body = excluded.body
       WHERE ${guard}`,
      document._id,
      document._generation,
      document._position,
      JSON.stringify(document),
    );
  }

  private createTable(collection: Named): void {
    this.sqlite.run(
      `CREATE TABLE IF NOT EXISTS ${table(collection)} (
         id TEXT PRIMARY KEY,
         generation INTEGER NOT NULL,
         position INTEGER NOT NULL,
         body TEXT NOT NULL
       ) STRICT`,
    );
  }

  private exists({ name }: Named): boolean {
    return this.sqlite.value('SELECT 1 FROM sqlite_schema WHERE name = ?', name) !== null;
  }

  private missingIndexes({ name, indexes = {} }: Collection): (readonly string[])[] {
    const definitions = this.sqlite.rows<string>(
      'SELECT json_quote(sql) AS json FROM sqlite_schema WHERE tbl_name = ? AND sql IS NOT NULL',
      name,
    );
    return Object.values(indexes).filter(
      (fields) => !definitions.some((sql) => sql.endsWith(columns(fields))),
    );
  }
}

type Named = Pick<Collection, 'name'>;

const table = ({ name }: Named): string => `"${identifier(name)}"`;

const column = (field: string): string =>
  field === '_id' ? 'id' : `json_extract(body, '$.${identifier(field)}')`;

const columns = (fields: readonly string[]): string =>
  `(${[...new Set([...fields, '_id'])].map(column).join(', ')})`;
