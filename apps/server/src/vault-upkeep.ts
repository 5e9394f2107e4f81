import type { Logger } from 'pino';
import { Clock, erasuresOf } from '#kernel/ledger';
import {
  Alerts,
  checkpointOf,
  MissingEntries,
  type ReferenceDocument,
  type Task,
  type Workflow,
} from '#kernel/projections';
import type { Position } from '#stores/events';
import { Vault } from '#stores/vault';
import { VAULT_REFERENCES } from './features.js';
import { History } from './history.js';

const UPKEEP_MS = 5000;
const CHECK_EVERY_MS = { whole: 6 * 60 * 60_000, lacking: 60_000 };

/** Erases the entries that events say are no longer used. */
export const vaultErasure = (vault: Vault): Workflow => ({
  name: 'vault_erasure',
  on: (event) => erasuresOf(event).length > 0,
  concurrency: 50,
  handle: (event) => vault.erase(...erasuresOf(event)),
});

/** Seals entries anew after a rotation, and erases those that have expired. */
export function vaultUpkeep(vault: Vault, clock: Clock, logger: Logger): Task {
  let resealed = 0;
  return {
    name: 'vault_upkeep',
    restMs: UPKEEP_MS,
    async step() {
      const count = await vault.resealSome();
      resealed += count;
      if (count > 0) return true;
      if (resealed > 0) logger.info({ resealed }, 'The vault is sealed by the newest key alone');
      resealed = 0;
      await vault.eraseExpired(clock.now());
      return false;
    },
  };
}

/** Looks for entries that the log names and the vault lacks: at the start, and then now and again. */
export function vaultCheck(history: History, alerts: Alerts): Task {
  const checkpoint = checkpointOf(history.stores.readStore, VAULT_REFERENCES.name);
  let goal: Position | undefined;
  let dueAt = 0;
  let pass: { pages: AsyncGenerator<ReferenceDocument[]>; missing: MissingEntries } | undefined;
  return {
    name: 'vault_check',
    restMs: 500,
    async step() {
      if (!pass) {
        if (performance.now() < dueAt) return false;
        goal ??= await history.feed.poll();
        const { live } = (await checkpoint.read()) ?? {};
        if (!live || live.unsound || live.position < goal) return false;
      }
      const { pages, missing } = pass ?? {
        pages: history.missingVaultEntries(),
        missing: new MissingEntries(),
      };
      // A pass that throws begins again.
      pass = undefined;
      const page = await pages.next();
      if (!page.done) {
        missing.add(page.value);
        pass = { pages, missing };
        return true;
      }
      if (missing.count === 0) alerts.clear('vault_entries');
      else
        alerts.raise(
          'vault_entries',
          `${String(missing)} An audit lists them. Import a backup of the vault.`,
        );
      dueAt = performance.now() + CHECK_EVERY_MS[missing.count === 0 ? 'whole' : 'lacking'];
      goal = undefined;
      return false;
    },
  };
}
