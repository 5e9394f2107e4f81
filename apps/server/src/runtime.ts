import type { Logger } from 'pino';
import { Faults, PublicUrl } from '#http';
import type { KeyRing } from '#keys';
import {
  Clock,
  erasuresOf,
  Identity,
  JunkCounter,
  Ledger,
  StreamIndex,
  systemContext,
  Transfers,
} from '#ledger';
import { Outbound } from '#outbound';
import { Background, ReadModels, subscription, type Task, Worker } from '#projections';
import { messageOf, SetupError } from '#storage';
import { Vault } from '#vault';
import { CATALOG, SLICES } from './features.js';
import type { History } from './history.js';
import type { Settings } from './settings.js';
import { closeStores } from './stores.js';

const VAULT_UPKEEP_MS = 5000;

/** What tests and the simulation may put in the place of the real thing. */
export interface Overrides {
  readonly clock?: Clock;
  readonly snapshotEvery?: number;
  readonly queryWaitMs?: number;
}

/** The kernel, put together. Features get its parts from Nest, and never see a store. */
export class Runtime {
  readonly identity = new Identity();
  readonly background = new Background();
  readonly junk = new JunkCounter();
  readonly publicUrl = new PublicUrl('http://localhost');
  readonly faults: Faults;
  readonly clock: Clock;
  readonly ledger: Ledger;
  readonly transfers: Transfers;
  readonly vault: Vault;
  readonly readModels: ReadModels;
  readonly worker: Worker;
  readonly outbound: Outbound;
  /** Until this is true, only probes are answered. */
  opened = false;

  constructor(
    settings: Settings,
    readonly history: History,
    readonly ring: KeyRing,
    readonly logger: Logger,
    { clock = new Clock(), snapshotEvery, queryWaitMs }: Overrides = {},
  ) {
    const { log, feed, stores } = history;
    const index = new StreamIndex(stores.readStore);
    const { identity } = this;
    this.clock = clock;
    this.faults = new Faults(logger);
    this.ledger = new Ledger({
      log,
      index,
      identity,
      catalog: CATALOG,
      slices: SLICES,
      snapshotEvery,
    });
    this.transfers = new Transfers(this.ledger);
    this.outbound = new Outbound(settings.gatewayAllow, settings.gatewayTimeoutSeconds * 1000);
    this.vault = new Vault(stores.vault, ring);
    this.readModels = new ReadModels(stores.readStore, feed, queryWaitMs);
    this.worker = new Worker(stores.readStore, feed, (task, error) =>
      logger.warn(
        { task, reason: messageOf(error) },
        'Background work failed, and will be retried',
      ),
    );
    this.background.processManagers.push({
      name: 'vault_erasure',
      react: (events) => this.vault.erase(...events.flatMap(erasuresOf)),
    });
    this.ledger.notices.on('snapshotFailed', (error) =>
      logger.warn({ reason: messageOf(error) }, 'A snapshot was not saved'),
    );
    feed.notices.on('stopped', (consumer, failure) =>
      logger.error({ consumer, ...failure }, 'A consumer of the log stopped at an event'),
    );
  }

  /** Proves that the log, the read models, the vault and the key ring belong together. */
  async open(): Promise<void> {
    await this.history.open();
    await this.identity.open(this.history.log, this.ring, systemContext(this.clock.now()));
    if (!(await this.vault.claim(this.identity.installation))) {
      throw new SetupError(
        'The vault belongs to another ledger. Use the vault of this one, or an empty one.',
      );
    }
    const missing = await this.vault.missingKeys(this.identity.ringKeyIds);
    if (missing.length > 0) {
      throw new SetupError(
        `The key ring lacks key ${missing.join(' and ')}, which still seals part of the vault. ` +
          'Keep it in FARTHING_KEY_RING, after the newest key, until the vault is sealed anew.',
      );
    }
    this.opened = true;
  }

  /** Competes for the lease, and while holding it runs the projections and the features' own work. */
  startWorker(): void {
    const { projectors, feed, stores } = this.history;
    const { processManagers, tasks } = this.background;
    this.worker.start([
      ...projectors,
      ...processManagers.map((manager) => subscription(manager, stores.readStore, feed)),
      ...tasks,
      this.vaultUpkeep(),
    ]);
  }

  async close(): Promise<void> {
    await this.worker.stop();
    this.outbound.close();
    await this.ledger.idle();
    await closeStores(this.history.stores);
  }

  private vaultUpkeep(): Task {
    let resealed = 0;
    return {
      name: 'vault_upkeep',
      restMs: VAULT_UPKEEP_MS,
      step: async () => {
        const count = await this.vault.resealSome();
        resealed += count;
        if (count > 0) return true;
        if (resealed > 0)
          this.logger.info({ resealed }, 'The vault is sealed by the newest key alone');
        resealed = 0;
        await this.vault.eraseExpired(this.clock.now());
        return false;
      },
    };
  }
}
