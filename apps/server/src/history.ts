import { Bookkeeping, Log, VaultBinding } from '#kernel/ledger';
import {
  type AnyProjection,
  bindReadStore,
  checkpointOf,
  LogFeed,
  missingEntries,
  Projector,
  type ReferenceDocument,
} from '#kernel/projections';
import { AuditedStore } from '#reporting/audit';
import { SetupError } from '#stores/drivers';
import { CATALOG, PROJECTIONS, VAULT_REFERENCES } from './features.js';
import type { Stores } from './stores.js';

/** The log and its read models: all that can be used without the key ring. */
export class History {
  readonly log: Log;
  readonly feed: LogFeed;
  readonly projectors: readonly Projector[];
  readonly audited: AuditedStore;
  readonly vaultBinding: VaultBinding;

  constructor(
    readonly stores: Stores,
    projections: readonly AnyProjection[] = PROJECTIONS,
  ) {
    this.log = new Log(stores.events);
    this.feed = new LogFeed(this.log, CATALOG);
    this.projectors = projections.map((each) => new Projector(each, stores.readStore, this.feed));
    const vault = { store: stores.vault, references: VAULT_REFERENCES };
    this.audited = new AuditedStore(stores.readStore, this.feed, projections, vault);
    this.vaultBinding = new VaultBinding(this.log, stores.vault);
  }

  /** Refuses a log that is only part of a history. Unless it may be new, it writes nothing. */
  async openLog({ mayBeNew = false } = {}): Promise<Bookkeeping> {
    const bookkeeping = await (mayBeNew ? Bookkeeping.open(this.log) : Bookkeeping.read(this.log));
    if (!bookkeeping)
      throw new SetupError('The event store holds no ledger. Check the settings that name it.');
    if (bookkeeping.unfinishedImport !== undefined) {
      throw new SetupError(
        'An import into this store has not finished. Run farthing import, or restore, again with the same file.',
      );
    }
    return bookkeeping;
  }

  /** Refuses read models that do not belong to the log, too. Gives those with a gap, which are to be rebuilt. */
  async open(): Promise<string[]> {
    // The vault is asked first, because a node that is founding the ledger writes the log first.
    if ((await this.vaultBinding.isOwned()) && !(await Bookkeeping.read(this.log))) {
      throw new SetupError(
        'The event store is empty, but the vault belongs to a ledger. Check the settings that name ' +
          'the event store. If its log is lost, run farthing restore into empty stores.',
      );
    }
    const { logId } = await this.openLog({ mayBeNew: true });
    await bindReadStore(this.stores.readStore, this.log, logId);
    const gaps = await Promise.all(this.projectors.map((projector) => projector.verify()));
    return this.projectors.filter((_, index) => gaps[index]).map(({ name }) => name);
  }

  /** The entries that the vault lacks, by the read model of references as far as that has come. */
  async *missingVaultEntries(): AsyncGenerator<ReferenceDocument[]> {
    const { readStore: store, vault } = this.stores;
    const checkpoint = await checkpointOf(store, VAULT_REFERENCES.name).read();
    const upTo = checkpoint?.live.position ?? this.log.start;
    yield* missingEntries({ store, projection: VAULT_REFERENCES, upTo }, vault, this.feed);
  }
}
