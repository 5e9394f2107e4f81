import { Bookkeeping } from '#kernel/ledger';
import { bindReadStore, MissingEntries, rewindWorkflows } from '#kernel/projections';
import { History, VAULT_REFERENCES } from '#server';
import { SetupError } from '#stores/drivers';
import { catchUp } from '../catch-up.js';
import { Progress } from '../progress.js';
import { withHistory } from '../with-history.js';
import { Archive, type Records, withArchive } from './archive.js';
import { partOf } from './backup-file.js';
import { importEvents, verifyEvents } from './events.js';
import { importVault, verifyVault } from './vault.js';

export function importLedger(
  file: string,
  { data, move }: { data: string; move?: boolean },
): Promise<void> {
  return withArchive(file, async (archive) => {
    const kind = await archive.kind();
    if (kind === 'events') return loadEvents(archive, data);
    // Of a backup it takes only the vault, to fill one that was lost under a log that was not.
    return loadVault(kind === 'backup' ? partOf(archive, 'vault') : archive, data, move);
  });
}

export function adoptVault({ data }: { data: string }): Promise<void> {
  return withHistory({ data, writes: ['vault', 'readStore'] }, async (history) => {
    const progress = new Progress();
    await history.openLog();
    await history.vaultBinding.adopt();
    progress.note(`The ledger's vault is now ${await history.stores.vault.place()}`);
    await reportMissingEntries(history, progress);
  });
}

/** Brings the references up to date, says what the vault lacks, and gives the number. */
export async function reportMissingEntries(
  history: History,
  progress: Progress,
  remedy = '',
): Promise<number> {
  await history.open();
  await catchUp(
    history,
    history.projectors.filter(({ name }) => name === VAULT_REFERENCES.name),
    progress,
  );
  const missing = await MissingEntries.of(history.missingVaultEntries());
  if (missing.count > 0) progress.note(`${String(missing)} ${remedy}`.trim());
  return missing.count;
}

async function loadEvents(archive: Archive, data: string): Promise<void> {
  const progress = new Progress();
  const count = await verifyEvents(archive, progress);
  return withHistory({ data, mayBeNew: true, writes: ['events', 'readStore'] }, async (history) => {
    const { log, stores, projectors } = history;
    await bindReadStore(stores.readStore, log, (await Bookkeeping.open(log)).logId);
    await importEvents(archive, log, progress);
    progress.note(`The store has all ${count} events of the file`);
    await catchUp(history, projectors, progress);
    const missing = await MissingEntries.of(history.missingVaultEntries());
    if (missing.count > 0) progress.note(`${String(missing)} Import the export of the vault next.`);
  });
}

async function loadVault(archive: Records, data: string, move = false): Promise<void> {
  const progress = new Progress();
  await verifyVault(archive);
  // Before any store is created. A missing setting must not move a served ledger to another vault.
  await withHistory({ data }, async (history) => {
    await history.openLog();
    const fault = move ? undefined : await history.vaultBinding.fault();
    if (fault) throw new SetupError(fault);
  });
  return withHistory({ data, writes: ['vault', 'readStore'] }, async (history) => {
    await history.openLog();
    await importVault(archive, history.stores.vault, history.log, progress);
    // The file may be older than some erasures, which the log remembers.
    await rewindWorkflows(history.stores.readStore);
    progress.note(`Every entry of the file is in ${await history.stores.vault.place()}`);
    const remedy = 'The file is older than the log, or incomplete. farthing audit lists them.';
    if ((await reportMissingEntries(history, progress, remedy)) > 0) process.exitCode = 1;
  });
}
