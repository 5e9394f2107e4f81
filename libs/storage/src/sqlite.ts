import { closeSync, existsSync, openSync } from 'node:fs';
import Database from 'libsql';
import { codeOf, messageOf, SetupError, type StoreName, StoreUnavailable } from './errors.js';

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

/** How long to wait for another process's write to end. */
const BUSY_TIMEOUT_MS = 5000;
/** A page that many commits change is then copied from the write-ahead log, and synced, far less often. */
const SCATTERED = 'PRAGMA wal_autocheckpoint = 16384; PRAGMA cache_size = -32768';
const TEMPORARY = 'PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = MEMORY';
const MAX_CACHED_STATEMENTS = 500;
const PASSING_FAULT = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|CANTOPEN|READONLY|NOMEM|PROTOCOL)/;

/** One SQLite file in WAL mode, which several processes may share. */
export class Sqlite {
  private readonly statements = new Map<string, Database.Statement>();
  private readonly database: Database.Database;

  constructor(
    readonly path: string,
    readonly options: SqliteOptions,
  ) {
    try {
      // SQLite gives its journal files the mode of the main file, so make that one private first.
      if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
      this.database = new Database(path);
      this.execute(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
      if (options.synchronous === 'OFF') this.execute(TEMPORARY);
      else this.enterWalMode();
      this.execute(`PRAGMA synchronous = ${options.synchronous}`);
      if (options.scattered) this.execute(SCATTERED);
      this.ensureFormat();
    } catch (error) {
      throw new SetupError(`Cannot open the ${options.store} at ${path}: ${messageOf(error)}`);
    }
  }

  execute(sql: string): void {
    this.guard(() => this.database.exec(sql));
  }

  /** Runs a statement and gives the number of rows changed. */
  run(sql: string, ...parameters: SqlValue[]): number {
    const run = () => this.guard(() => this.prepare(sql, false).run(parameters).changes);
    // A statement that fails to get the lock stays "in progress", and bars every later commit.
    return this.database.open && this.database.inTransaction ? run() : this.transaction(run);
  }

  /** The first column of the first row. */
  value(sql: string, ...parameters: SqlValue[]): SqlValue {
    const row = this.guard(() => this.prepare(sql, true).get(parameters)) as SqlValue[] | undefined;
    return row?.[0] ?? null;
  }

  /**
   * Parses every row of a query whose one column, named `json`, is JSON text. The rows cross from
   * native code as a single string: libsql's own row cursors hold memory until a full collection.
   */
  rows<Row>(sql: string, ...parameters: SqlValue[]): Row[] {
    const joined = this.value(`SELECT group_concat(json) FROM (${sql})`, ...parameters);
    return JSON.parse(`[${joined ?? ''}]`) as Row[];
  }

  /** Takes the write lock first, so that what the work reads still holds when it commits. */
  transaction<Result>(work: () => Result): Result {
    this.execute('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.execute('COMMIT');
      return result;
    } finally {
      // A full disk rolls back by itself, and a second rollback would hide that error.
      if (this.database.inTransaction) this.execute('ROLLBACK');
    }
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
    if (!this.database.open) return;
    try {
      // libsql keeps the file open until its statements are collected, and so would leave the log.
      this.checkpoint();
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    } finally {
      this.statements.clear();
      this.database.close();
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
        const busy = error instanceof StoreUnavailable && codeOf(error.cause) === 'SQLITE_BUSY';
        if (!busy || performance.now() > deadline) throw error;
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

  private prepare(sql: string, returnsRows: boolean): Database.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      if (this.statements.size >= MAX_CACHED_STATEMENTS) this.statements.clear();
      statement = this.database.prepare(sql);
      if (returnsRows) statement.raw();
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private guard<Result>(work: () => Result): Result {
    // Native code would abort the process on a closed database, rather than throw.
    if (!this.database.open) throw new StoreUnavailable(this.options.store, 'it was closed');
    try {
      return work();
    } catch (error) {
      // libsql does not reset a statement that failed, and would run it again with its old parameters.
      this.statements.clear();
      if (!PASSING_FAULT.test(String(codeOf(error)))) throw error;
      throw new StoreUnavailable(this.options.store, error);
    }
  }
}
