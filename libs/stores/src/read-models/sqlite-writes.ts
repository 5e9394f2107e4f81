import { randomBytes } from 'node:crypto';
import type { Sqlite } from '#stores/drivers';
import type { Collection, Stamp } from './read-store.js';
import { column, table } from './sqlite-tables.js';

export const url = import.meta.url;

/** All of a collection that its table depends on. */
export type Layout = Pick<Collection, 'name' | 'indexes'>;

const IF_LATER = '(generation, position) < (excluded.generation, excluded.position)';

export const writes = {
  create(sqlite: Sqlite, layout: Layout): void {
    createTable(sqlite, layout);
    for (const fields of missingIndexes(sqlite, layout)) {
      // An index keeps its name when its table is renamed, so the name cannot follow the table's.
      const name = `index_${randomBytes(8).toString('hex')}`;
      sqlite.execute(`CREATE INDEX ${name} ON ${table(layout)} ${columns(fields)}`);
    }
  },

  /** The documents come as one JSON array, which crosses threads and into native code fastest. */
  put(sqlite: Sqlite, name: string, documents: string): void {
    createTable(sqlite, { name });
    sqlite.run(upsert({ name }, IF_LATER), documents);
  },

  compareAndPut(
    sqlite: Sqlite,
    name: string,
    document: Stamp,
    expected: Stamp | undefined,
  ): boolean {
    createTable(sqlite, { name });
    const [stored] = sqlite.rows<[number, number]>(
      `SELECT json_array(generation, position) FROM ${table({ name })} WHERE id = ?`,
      document._id,
    );
    const matches = stored?.[0] === expected?._generation && stored?.[1] === expected?._position;
    if (matches) sqlite.run(upsert({ name }, 'TRUE'), JSON.stringify([document]));
    return matches;
  },

  remove(sqlite: Sqlite, name: string, ids: readonly string[], generation: number): void {
    if (!exists(sqlite, { name })) return;
    sqlite.run(
      `DELETE FROM ${table({ name })}
       WHERE id IN (SELECT value FROM json_each(?)) AND generation = ?`,
      JSON.stringify(ids),
      generation,
    );
  },

  replace(sqlite: Sqlite, name: string, source: Layout): void {
    if (!exists(sqlite, source) || missingIndexes(sqlite, source).length > 0) return;
    writes.drop(sqlite, name);
    sqlite.execute(`ALTER TABLE ${table(source)} RENAME TO ${table({ name })}`);
  },

  drop(sqlite: Sqlite, name: string): void {
    sqlite.execute(`DROP TABLE IF EXISTS ${table({ name })}`);
  },
};

const upsert = (layout: Layout, guard: string): string =>
  `INSERT INTO ${table(layout)} (id, generation, position, body)
   SELECT value ->> '$._id', value ->> '$._generation', value ->> '$._position', value
   FROM json_each(?) WHERE TRUE
   ON CONFLICT (id) DO UPDATE
   SET generation = excluded.generation, position = excluded.position, body = excluded.body
   WHERE ${guard}`;

function createTable(sqlite: Sqlite, layout: Layout): void {
  sqlite.run(
    `CREATE TABLE IF NOT EXISTS ${table(layout)} (
       id TEXT PRIMARY KEY,
       generation INTEGER NOT NULL,
       position INTEGER NOT NULL,
       body TEXT NOT NULL
     ) STRICT`,
  );
}

const exists = (sqlite: Sqlite, { name }: Layout): boolean =>
  sqlite.value('SELECT 1 FROM sqlite_schema WHERE name = ?', name) !== null;

function missingIndexes(sqlite: Sqlite, { name, indexes = {} }: Layout): (readonly string[])[] {
  const definitions = sqlite.rows<string>(
    'SELECT json_quote(sql) FROM sqlite_schema WHERE tbl_name = ? AND sql IS NOT NULL',
    name,
  );
  return Object.values(indexes).filter(
    (fields) => !definitions.some((sql) => sql.endsWith(columns(fields))),
  );
}

const columns = (fields: readonly string[]): string =>
  `(${[...new Set([...fields, '_id'])].map(column).join(', ')})`;
