import { closeSync, existsSync, openSync } from 'node:fs';
import {
  DatabaseSync,
  type DatabaseSyncInstance,
  type StatementSyncInstance,
} from '@photostructure/sqlite';
import { messageOf, SetupError, StoreDamaged, type StoreName, StoreUnavailable } from './errors.js';
import { PAGE_BYTES } from './page-size.js';
import { isBusy, sqlitePortError } from './sqlite-errors.js';

export type SqlValue = string | number | null;

export interface SqliteOptions {
  readonly store: StoreName;
  /**
   * `FULL` syncs every commit. `NORMAL` may lose the latest commits to a power cut, but no more.
   * `OFF` is for a temporary file, which no other connection can open and no crash need leave whole.
   */
  readonly synchronous: 'FULL' | 'NORMAL' | 'OFF';
  /** For a file whose writes are scattered over its indexes. */
  readonly scattered?: boolean;
  /** The file's format, kept in `user_version`, and the statements that create it. */
  readonly format: number;
  readonly schema: string;
}

/** In the place of a path, for a store that starts empty and leaves nothing behind. */
export const IN_MEMORY = ':memory:';

/** How long to wait for another process's write to end. */
const BUSY_TIMEOUT_MS = 5000;
/** A page that many commits change is then copied from the write-ahead log, and synced, far less often. */
const SCATTERED = 'PRAGMA wal_autocheckpoint = 16384; PRAGMA cache_size = -32768';
const TEMPORARY = 'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY';
const MAX_CACHED_STATEMENTS = 500;

/**
 * One SQLite file in WAL mode, which several processes may share. That needs SQLite 3.51.3 or later:
 * before it, a checkpoint that raced another connection's write could corrupt the file.
 */
export class Sqlite {
  /** The first sign that the file is corrupt. From then on it takes no write. */
  damage: StoreDamaged | undefined;
  private readonly statements = new Map<string, StatementSyncInstance>();
  private readonly database: DatabaseSyncInstance;

  constructor(
    readonly path: string,
    readonly options: SqliteOptions,
  ) {
    try {
      // SQLite gives its journal files the mode of the main file, so make that one private first.
      if (path !== IN_MEMORY && !existsSync(path)) closeSync(openSync(path, 'a', 0o600));
      this.database = new DatabaseSync(path);
      this.configure();
    } catch (cause) {
      const message = `Cannot open the ${options.store} at ${path}: ${messageOf(cause)}`;
      throw new SetupError(message, { cause });
    }
  }

  execute(sql: string): void {
    this.guard(() => this.database.exec(sql));
  }

  /** Runs a statement and gives the number of rows changed. */
  run(sql: string, ...parameters: SqlValue[]): number {
    const run = () => this.guard(() => this.prepare(sql).run(...parameters).changes);
    return this.database.isOpen && this.database.isTransaction ? run() : this.transaction(run);
  }

  /** The first column of the first row. */
  value(sql: string, ...parameters: SqlValue[]): SqlValue {
    const row = this.guard(() => this.prepare(sql).get(...parameters) as SqlValue[] | undefined);
    return row?.[0] ?? null;
  }

  /** Parses every row of a query whose one column is JSON text. */
  rows<Row>(sql: string, ...parameters: SqlValue[]): Row[] {
    const rows = this.guard(() => this.prepare(sql).all(...parameters) as [string][]);
    return rows.map(([text]) => this.parse(text) as Row);
  }

  /** The same, up to `PAGE_BYTES`. It gives each row's size, and says whether that bound ended the page. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the caller knows its query's columns
  page<Row>(
    sql: string,
    ...parameters: SqlValue[]
  ): { rows: { row: Row; bytes: number }[]; full: boolean } {
    const texts: string[] = [];
    let bytes = 0;
    this.guard(() => {
      for (const [text] of this.prepare(sql).iterate(...parameters) as Iterable<[string]>) {
        texts.push(text);
        if ((bytes += text.length) >= PAGE_BYTES) break;
      }
    });
    const rows = texts.map((text) => ({ row: this.parse(text) as Row, bytes: text.length }));
    return { rows, full: bytes >= PAGE_BYTES };
  }

  /** Takes the write lock first, so that what the work reads still holds when it commits. */
  transaction<Result>(work: () => Result): Result {
    if (this.damage) throw this.damage;
    this.execute('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.execute('COMMIT');
      return result;
    } finally {
      // A full disk rolls back by itself, and a second rollback would hide that error.
      if (this.database.isTransaction) this.execute('ROLLBACK');
    }
  }

  /** Reads every page, and throws `StoreDamaged` at the first that is corrupt. */
  verify(): void {
    const verdict = this.value('PRAGMA quick_check(1)');
    if (verdict !== 'ok')
      throw (this.damage ??= new StoreDamaged(
        this.options.store,
        String(verdict).replace(/^.*\n/, ''),
      ));
  }

  /** Moves the write-ahead log into the main file and empties it, unless somebody is reading it. */
  checkpoint(): boolean {
    // Waiting for a reader, such as a backup, would stop the whole process.
    this.execute('PRAGMA busy_timeout = 0');
    try {
      return this.value('PRAGMA wal_checkpoint(TRUNCATE)') === 0;
    } finally {
      this.execute(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  close(): void {
    if (!this.database.isOpen) return;
    try {
      // The driver keeps the file open until its statements are collected, and so would leave the log.
      if (!this.damage) this.checkpoint();
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    } finally {
      this.statements.clear();
      this.database.close();
    }
  }

  private configure(): void {
    const { synchronous, scattered } = this.options;
    try {
      this.execute(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
      if (synchronous === 'OFF') this.execute(TEMPORARY);
      else this.enterWalMode();
      this.execute(`PRAGMA synchronous = ${synchronous}`);
      if (scattered) this.execute(SCATTERED);
      this.ensureFormat();
    } catch (error) {
      this.database.close();
      throw error;
    }
  }

  /** Changing the journal mode ignores the busy timeout, so two first starts can collide. */
  private enterWalMode(): void {
    const deadline = performance.now() + BUSY_TIMEOUT_MS;
    for (;;) {
      try {
        this.execute('PRAGMA journal_mode = WAL');
        return;
      } catch (error) {
        if (!isBusy((error as Error).cause) || performance.now() > deadline) throw error;
      }
    }
  }

  private ensureFormat(): void {
    const { format, schema } = this.options;
    if (this.value('PRAGMA user_version') === format) return;
    this.transaction(() => {
      const found = this.value('PRAGMA user_version');
      if (found === 0) this.execute(`${schema}; PRAGMA user_version = ${format}`);
      else if (found !== format) {
        throw new Error(`it has format ${String(found)}, and this release reads ${format}`);
      }
    });
  }

  private prepare(sql: string): StatementSyncInstance {
    let statement = this.statements.get(sql);
    if (!statement) {
      if (this.statements.size >= MAX_CACHED_STATEMENTS) this.statements.clear();
      statement = this.database.prepare(sql);
      statement.setReturnArrays(true);
      this.statements.set(sql, statement);
    }
    return statement;
  }

  /** SQLite has no checksums, so damage inside a long value shows only here. */
  private parse(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw (this.damage ??= new StoreDamaged(this.options.store, 'a row is not JSON'));
    }
  }

  private guard<Result>(work: () => Result): Result {
    if (!this.database.isOpen) throw new StoreUnavailable(this.options.store, 'it was closed');
    try {
      return work();
    } catch (cause) {
      const error = sqlitePortError(this.options.store, cause);
      if (error instanceof StoreDamaged) this.damage ??= error;
      throw error;
    }
  }
}
