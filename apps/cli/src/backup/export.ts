import type { LedgerEvent } from '#kernel/ledger';
import { journal } from '#reporting/journal';
import { CATALOG } from '#server';
import { SetupError } from '#stores/drivers';
import { writeOut } from '../output.js';
import { withHistory } from '../with-history.js';
import { writeArchive } from './archive.js';
import { eventLines } from './events.js';
import { vaultLines } from './vault.js';

export type ExportFormat = 'events' | 'vault' | 'hledger';

export function exportLedger(options: { data: string; format: ExportFormat }): Promise<void> {
  return withHistory(options, async (history) => {
    await history.openLog();
    const { log, stores } = history;
    if (options.format === 'hledger') return writeOut(journal(log, CATALOG));
    if (options.format === 'vault') await history.vaultBinding.requireInUse();

    let damaged: LedgerEvent | undefined;
    const lines =
      options.format === 'events'
        ? eventLines(log, (event) => (damaged ??= event))
        : vaultLines(stores.vault, log);
    await writeOut(writeArchive(lines));
    if (damaged) {
      throw new SetupError(
        `Event ${damaged.revision} of ${damaged.stream} does not match its hash, so this export cannot be imported.`,
      );
    }
  });
}
