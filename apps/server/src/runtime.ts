import type { Type } from '@nestjs/common';
import type { Logger } from 'pino';
import { Faults, PublicUrl } from '#api/http';
import { Outbound } from '#api/outbound';
import {
  Clock,
  Identity,
  InvalidCredentials,
  Ledger,
  Snapshots,
  steadyClock,
  systemContext,
  Transfers,
} from '#kernel/ledger';
import {
  Alerts,
  ReadModels,
  subscription,
  Sweeper,
  type Task,
  Worker,
  type Workflow,
} from '#kernel/projections';
import { messageOf, SetupError } from '#stores/drivers';
import type { KeyRing } from '#stores/keys';
import { Vault } from '#stores/vault';
import { CATALOG, FEATURES } from './features.js';
import type { History } from './history.js';
import { RELEASE_RANK } from './release.js';
import type { Settings } from './settings.js';
import { closeStores } from './stores.js';
import { vaultCheck, vaultErasure, vaultUpkeep } from './vault-upkeep.js';

/** What tests and the simulation may put in the place of the real thing. */
export interface Overrides {
  readonly clock?: Clock;
  readonly snapshotEvery?: number;
  readonly queryWaitMs?: number;
}

/** The kernel, put together. Features get its parts from Nest, and never see a store. */
export class Runtime {
  readonly identity = new Identity();

  readonly invalidCredentials = new InvalidCredentials();
  readonly publicUrl = new PublicUrl('http://localhost');
  readonly faults: Faults;
  readonly alerts: Alerts;
  readonly clock: Clock;
  readonly ledger: Ledger;
  readonly transfers: Transfers;
  readonly vault: Vault;
  readonly readModels: ReadModels;
  readonly sweeper: Sweeper;
  readonly worker: Worker;
  readonly outbound: Outbound;
  /** Until this is true, only probes are answered. */
  opened = false;
  workflows: readonly Workflow[] = [];
  private tasks: readonly Task[] = [];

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
      slices: FEATURES.all('slices'),
      snapshotEvery,
    });
    this.transfers = new Transfers(this.ledger, FEATURES.all('transferFollowUps'));
    this.outbound = new Outbound(settings.gatewayAllow, settings.gatewayTimeoutSeconds * 1000);
    this.vault = new Vault(stores.vault, ring);
    this.readModels = new ReadModels(stores.readStore, feed, queryWaitMs);
    this.sweeper = new Sweeper(this.ledger, this.readModels, this.clock);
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
    this.ledger.notices.on('snapshotFailed', (error) =>
      logger.warn({ reason: messageOf(error) }, 'A snapshot was not saved'),
    );
    feed.notices.on('stopped', (consumer, failure) =>
      logger.error({ consumer, ...failure }, 'A consumer of the log stopped at an event'),
    );
    feed.notices.on('parked', (consumer, failure) =>
      logger.error(
        { consumer, ...failure },
        'A workflow failed at an event, and will keep trying it',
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

  /** Takes the features' workflows and tasks from the application that has constructed them. */
  collectBackgroundWork(get: <Instance>(type: Type<Instance>) => Instance): void {
    this.workflows = [
      vaultErasure(this.vault),
      ...FEATURES.all('workflows').map((type) => get(type)),
    ];
    this.tasks = [
      ...FEATURES.all('sweeps').map((sweep) => this.sweeper.ofAccounts(sweep)),
      ...FEATURES.all('tasks').flatMap((type) => get(type).tasks()),
    ];
  }

  /** Competes for the lease, and while holding it runs the projections and the features' own work. */
  startWorker(): void {
    const { projectors, feed, stores } = this.history;

    this.worker.start([
      ...projectors,
      ...this.workflows.map((workflow) => subscription(workflow, stores.readStore, feed)),
      ...this.tasks,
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
