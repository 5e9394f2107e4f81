import { createReadStream, createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Bookkeeping } from '#ledger';
import { bindReadStore, rewindProcessManagers } from '#projections';
import { catchUp } from '../catch-up.js';
import { Progress } from '../progress.js';
import { withHistory } from '../with-history.js';
import { Archive } from './archive.js';
import { importEvents, verifyEvents } from './events.js';
import { importVault, isVaultHeader, verifyVault } from './vault.js';

/** The file is read twice: once to check all of it, and only then to write. So a pipe is copied first. */
export async function importLedger(file: string, { data }: { data: string }): Promise<void> {
  if (file !== '-' && !statSync(file, { throwIfNoEntry: false })?.isFIFO())
    return load(new Archive(file), data);

  const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
  try {
    const copy = join(folder, 'input');
    await pipeline(file === '-' ? process.stdin : createReadStream(file), createWriteStream(copy));
    await load(new Archive(copy, file === '-' ? 'standard input' : file), data);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function load(archive: Archive, data: string): Promise<void> {
  const progress = new Progress();
  if (await holdsVault(archive)) {
    await verifyVault(archive);
    return withHistory({ data }, async (history) => {
      await history.openLog();
      await importVault(archive, history.stores.vault, history.log, progress);
      // The file may be older than some erasures, which the log remembers.
      await rewindProcessManagers(history.stores.readStore);
      progress.note('The vault has every entry of the file');
    });
  }
  await verifyEvents(archive, progress);
  return withHistory({ data, mayBeNew: true }, async (history) => {
    const { log, stores, projectors } = history;
    await bindReadStore(stores.readStore, log, (await Bookkeeping.open(log)).logId);
    await importEvents(archive, log, progress);
    progress.note(`The store has all ${archive.summary.count} events of the file`);
    await catchUp(history, projectors, progress);
  });
}

async function holdsVault(archive: Archive): Promise<boolean> {
  for await (const record of archive.records()) return isVaultHeader(record);
  return false;
}
