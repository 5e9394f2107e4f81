import type { Logger } from 'pino';
import { Faults, PublicUrl } from '#api/http';
import { Outbound } from '#api/outbound';
import {
  Clock,
  erasuresOf,
  Identity,
  JunkCounter,
  Ledger,
  Snapshots,
  steadyClock,
  systemContext,
  Transfers,
} from '#kernel/ledger';
import { Alerts, Background, ReadModels, subscription, Worker } from '#kernel/projections';
import { messageOf, SetupError } from '#stores/drivers';
import type { KeyRing } from '#stores/keys';
import { Vault } from '#stores/vault';
import { CATALOG, SLICES } from './features.js';
import type { History } from './history.js';
import { RELEASE_RANK } from './release.js';
import type { Settings } from './settings.js';
import { closeStores } from './stores.js';
import { vaultCheck, vaultUpkeep } from './vault-upkeep.js';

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
  readonly alerts: Alerts;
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
    { clock, snapshotEvery, queryWaitMs }: Overrides = {},
  ) {
    const { log, feed, stores } = history;
    const snapshots = new Snapshots(stores.readStore);
    const { identity } = this;
    this.alerts = new Alerts((alert, reason) => logger.error({ alert }, reason));
    this.clock = clock ?? steadyClock({ onDoubt: (stepMs) => this.noteClockStep(stepMs) });
    this.faults = new Faults(logger);
    this.ledger = new Ledger({
      log,
      snapshots,
      identity,
      catalog: CATALOG,
      slices: SLICES,
      snapshotEvery,
    });
    this.transfers = new Transfers(this.ledger);
    this.outbound = new Outbound(settings.gatewayAllow, settings.gatewayTimeoutSeconds * 1000);
    this.vault = new Vault(stores.vault, ring);
    this.readModels = new ReadModels(stores.readStore, feed, queryWaitMs);
    this.worker = new Worker(
      stores.readStore,
      feed,
      (task, error) =>
        logger.warn(
          { task, reason: messageOf(error) },
          'Background work failed, and will be retried',
        ),
      RELEASE_RANK,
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
    feed.notices.on('parked', (consumer, failure) =>
      logger.error(
        { consumer, ...failure },
        'A process manager failed at an event, and will keep trying it',
      ),
    );
  }

  /** Proves that the log, the read models, the vault and the key ring belong together. */
  async open(): Promise<void> {
    const gaps = await this.history.open();
    if (gaps.length > 0)
      this.logger.warn(
        { projections: gaps },
        'Read models do not match their checkpoints, and are being rebuilt',
      );
    await this.identity.open(this.history.log, this.ring, systemContext(this.clock.now()));
    await this.history.vaultBinding.open();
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
      vaultUpkeep(this.vault, this.clock, this.logger),
      vaultCheck(this.history, this.alerts),
    ]);
  }

  async close(): Promise<void> {
    await this.worker.stop();
    this.outbound.close();
    await this.ledger.idle();
    await closeStores(this.history.stores);
  }

  private noteClockStep(stepMs: number): void {
    if (stepMs === 0) this.alerts.clear('clock');
    else
      this.alerts.raise(
        'clock',
        `The clock has stepped by ${Math.round(stepMs / 1000)} s. That is ignored unless it lasts.`,
      );
  }
}
