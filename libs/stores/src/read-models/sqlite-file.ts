import { existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import {
  Sqlite,
  StoreDamaged,
  StoreUnavailable,
  Writer,
  type WriterOptions,
} from '#stores/drivers';
import * as writing from './sqlite-writes.js';

const LOOK_EVERY_MS = 250;

export interface ReadFileOptions extends WriterOptions {
  readonly temporary?: boolean;
  /** Where given, a damaged file is set aside and an empty one takes its place. It is told where the old one went. */
  readonly onSetAside?: (damage: StoreDamaged, movedTo: string) => void;
}

export interface Connection {
  readonly sqlite: Sqlite;
  readonly writer: Writer<typeof writing.writes>;
  readonly inode: bigint | undefined;
}

const inodeOf = (path: string) => statSync(path, { throwIfNoEntry: false, bigint: true })?.ino;

/** The read store's file, which any process that shares it may replace when it finds it damaged. */
export class ReadStoreFile {
  private connection: Connection;
  private reopening: Promise<void> | undefined;
  private lookedAt = performance.now();
  private closed = false;

  constructor(
    private readonly path: string,
    private readonly options: ReadFileOptions,
  ) {
    const inode = inodeOf(path);
    try {
      this.connection = this.connect();
    } catch (error) {
      const { cause } = error as Error;
      if (!(cause instanceof StoreDamaged) || !options.onSetAside) throw error;
      this.setAside(inode, cause);
      this.connection = this.connect();
    }
  }

  /** The work starts at once unless the file is being replaced, so writes keep their order. */
  use<Result>(work: (connection: Connection) => Result): Result | Promise<Awaited<Result>> {
    if (!this.reopening && !this.mustReopen()) return work(this.connection);
    this.reopening ??= this.reopen().finally(() => (this.reopening = undefined));
    return this.reopening.then(() => work(this.connection) as Awaited<Result>);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.reopening?.catch(() => undefined);
    await this.connection.writer.close();
  }

  private mustReopen(): boolean {
    if (this.closed || !this.options.onSetAside) return false;
    if (this.connection.sqlite.damage) return true;
    if (performance.now() - this.lookedAt < LOOK_EVERY_MS) return false;
    this.lookedAt = performance.now();
    return inodeOf(this.path) !== this.connection.inode;
  }

  private async reopen(): Promise<void> {
    const { sqlite, writer, inode } = this.connection;
    await writer.close();
    try {
      if (sqlite.damage) this.setAside(inode, sqlite.damage);
      this.connection = this.connect();
    } catch (error) {
      throw new StoreUnavailable('read store', error);
    }
  }

  private setAside(inode: bigint | undefined, damage: StoreDamaged): void {
    // Another process has done it already.
    if (inodeOf(this.path) !== inode) return;
    const file = realpathSync(this.path);
    const movedTo = `${file}.damaged`;
    rmSync(`${file}-shm`, { force: true });
    if (existsSync(`${file}-wal`)) renameSync(`${file}-wal`, `${movedTo}-wal`);
    renameSync(file, movedTo);
    this.options.onSetAside?.(damage, movedTo);
  }

  private connect(): Connection {
    // A power cut may take the latest commits, but a checkpoint never outlives the work before it.
    const sqlite = new Sqlite(this.path, {
      store: 'read store',
      synchronous: this.options.temporary ? 'OFF' : 'NORMAL',
      scattered: true,
      format: 1,
      schema: '',
    });
    return { sqlite, writer: new Writer(sqlite, writing, this.options), inode: inodeOf(this.path) };
  }
}
