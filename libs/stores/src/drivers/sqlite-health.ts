import { randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, realpath, rm, writeFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { codeOf, StoreDamaged, StoreUnavailable } from './errors.js';
import { fromSentError, type SentError } from './sqlite-errors.js';
import { Sqlite } from './sqlite.js';
import type { WriterOptions } from './writer.js';

/** More than a commit usually needs. */
const PROBE = Buffer.alloc(256 * 1024, 1);

/** Throws if the file is known to be damaged, or its disk takes no write. */
export async function checkSqlite({ path, options, damage }: Sqlite): Promise<void> {
  if (damage) throw damage;
  try {
    await access(path, constants.W_OK);
    // A commit would prove nothing: it can reuse the write-ahead log, and need no new room.
    const probe = `${await realpath(path)}.probe-${randomUUID()}`;
    await writeFile(probe, PROBE, { mode: 0o600 }).finally(() => rm(probe, { force: true }));
  } catch (error) {
    const reason = `its file takes no write (${String(codeOf(error))})`;
    throw new StoreUnavailable(
      options.store,
      `${reason}. Free space on its disk, or make it writable.`,
    );
  }
}

/** Looks for damage in pages that no request has read yet. What it finds is kept in `sqlite.damage`. */
export function scanForDamage(sqlite: Sqlite, { threaded }: WriterOptions): void {
  const { path, options } = sqlite;
  if (!threaded) {
    try {
      sqlite.verify();
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    }
    return;
  }
  const program = new URL('verifier-main.js', import.meta.url);
  new Worker(program, { workerData: { path, options }, execArgv: [] })
    .on('message', (sent: SentError) => {
      const error = fromSentError(options.store, sent);
      if (error instanceof StoreDamaged) sqlite.damage ??= error;
    })
    // Whatever kept the thread from opening the file, the store's own calls meet and report.
    .on('error', () => undefined)
    .unref();
}
