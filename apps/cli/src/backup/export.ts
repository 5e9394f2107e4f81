import { writeOut } from '../output.js';
import { withHistory } from '../with-history.js';
import { writeArchive } from './archive.js';
import { eventLines } from './events.js';
import { vaultLines } from './vault.js';

export function exportLedger(options: { data: string; format: 'events' | 'vault' }): Promise<void> {
  return withHistory(options, async (history) => {
    await history.openLog();
    const { log, stores } = history;
    await writeOut(
      writeArchive(options.format === 'events' ? eventLines(log) : vaultLines(stores.vault, log)),
    );
  });
}
