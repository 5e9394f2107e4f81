import { AuditedStore } from '#audit';
import { Bookkeeping, Log } from '#ledger';
import { type AnyProjection, bindReadStore, LogFeed, Projector } from '#projections';
import { SetupError } from '#storage';
import { CATALOG, PROJECTIONS } from './features.js';
import type { Stores } from './stores.js';

/** The log and its read models: all that can be used without the key ring. */
export class History {
  readonly log: Log;
  readonly feed: LogFeed;
  readonly projectors: readonly Projector[];
  readonly audited: AuditedStore;

  constructor(
    readonly stores: Stores,
    projections: readonly AnyProjection[] = PROJECTIONS,
  ) {
    this.log = new Log(stores.events);
    this.feed = new LogFeed(this.log, CATALOG);
    this.projectors = projections.map((each) => new Projector(each, stores.readStore, this.feed));
    this.audited = new AuditedStore(stores.readStore, this.feed, projections);
  }

  /** Refuses a log that is only part of a history. */
  async openLog(): Promise<Bookkeeping> {
    const bookkeeping = await Bookkeeping.open(this.log);
    if (bookkeeping.unfinishedImport !== undefined) {
      throw new SetupError(
        'An import into this store has not finished. Run farthing import again with the same file.',
      );
    }
    return bookkeeping;
  }

  /** Refuses read models that do not belong to the log, too. */
  async open(): Promise<void> {
    const { logId } = await this.openLog();
    await bindReadStore(this.stores.readStore, this.log, logId);
  }
}
