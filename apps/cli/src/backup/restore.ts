import { Bookkeeping } from '#kernel/ledger';
import { bindReadStore, MissingEntries } from '#kernel/projections';
import { catchUp } from '../catch-up.js';
import { Progress } from '../progress.js';
import { withHistory } from '../with-history.js';
import { withArchive } from './archive.js';
import { partOf, verifyBackup } from './backup-file.js';
import { importEvents } from './events.js';
import { importVault } from './vault.js';

export function restore(
  file: string,
  { data, check }: { data: string; check?: boolean },
): Promise<void> {
  const progress = new Progress();
  return withArchive(file, async (archive) => {
    const { installation, contents } = await verifyBackup(archive, progress);
    progress.note(`${archive.name} is whole. It holds ${contents}.`);
    if (check) return;

    await withHistory(
      { data, mayBeNew: true, writes: ['events', 'readStore', 'vault'] },
      async (history) => {
        const { log, stores, projectors, vaultBinding } = history;
        await vaultBinding.requireOwnOrUnused(installation);
        await bindReadStore(stores.readStore, log, (await Bookkeeping.open(log)).logId);
        await importEvents(partOf(archive, 'events'), log, progress, () =>
          importVault(partOf(archive, 'vault'), stores.vault, log, progress),
        );
        await catchUp(history, projectors, progress);
        const missing = await MissingEntries.of(history.missingVaultEntries());
        if (missing.count > 0)
          progress.note(`${String(missing)} They were lost before the backup was taken.`);
        progress.note(
          'Restored. Serve it with its key ring: set FARTHING_KEY_RING, or put key-ring into the data folder.',
        );
      },
    );
  });
}
