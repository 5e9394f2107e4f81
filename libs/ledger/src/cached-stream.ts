import { NO_STREAM } from '#event-store';
import type { EventCatalog, LedgerEvent } from './event.js';
import { chainFault } from './hash-chain.js';
import type { Log } from './log.js';
import type { Slice, StreamState } from './slice.js';
import type { StreamIndex } from './stream-index.js';

export interface StreamSources {
  readonly log: Log;
  readonly index: StreamIndex;
  readonly catalog: EventCatalog;
  /** Events between two snapshots: the most that loading a stream reads. */
  readonly snapshotEvery: number;
  readonly onSnapshotFailed: (error: unknown) => void;
}

/** Keys and their latest events. A key that is known to have none maps to `undefined`. */
export type Recalled = Map<string, LedgerEvent | undefined>;

/**
 * One stream as this process knows it. That is always a true prefix of the stream, though perhaps
 * not all of it. Keys up to the snapshot are in the index, and later ones are here.
 */
export class CachedStream {
  /** A monotonic time at which the store held no more of the stream than this. */
  confirmedAt = -Infinity;
  private readonly recentKeys = new Map<string, number>();
  private indexedRevision: number;
  private saving: Promise<void> | undefined;

  private constructor(
    private readonly sources: StreamSources,
    public state: StreamState,
    private readonly epoch: number,
  ) {
    this.indexedRevision = state.end.revision;
  }

  static async load(
    sources: StreamSources,
    stream: string,
    slices: readonly Slice<unknown>[],
  ): Promise<CachedStream> {
    const { state, epoch } = await sources.index.restore(stream, slices);
    const cached = new CachedStream(sources, state, epoch);
    const { revision, hash } = state.end;
    if (cached.exists && (await sources.log.eventAt(stream, revision))?.hash !== hash) {
      throw new Error(`The snapshot of ${stream} does not match the log: rebuild snapshots`);
    }
    await cached.catchUp();
    return cached;
  }

  get exists(): boolean {
    return this.state.end.revision !== NO_STREAM;
  }

  /** A measure of the memory that it holds. */
  get weight(): number {
    return 10 + this.recentKeys.size;
  }

  /** Reads what others have appended, and says whether there was any. */
  async catchUp(): Promise<boolean> {
    const startedAt = performance.now();
    const { stream, revision } = this.state.end;
    for await (const page of this.sources.log.streamPages(stream, revision + 1)) {
      for (const event of page) {
        const fault = chainFault(this.state.end, event);
        if (fault) throw new Error(`Event ${event.revision} of ${stream} ${fault}`);
        const current = this.sources.catalog.upcast(event);
        this.advance(this.state.after(current), [current]);
      }
      await this.saveIfDue();
    }
    this.confirmedAt = startedAt;
    return this.state.end.revision !== revision;
  }

  /** Makes the events durable. `state` is the result of applying them. */
  async append(events: readonly LedgerEvent[], state: StreamState): Promise<void> {
    const startedAt = performance.now();
    // An event that the catalog lacks could be written, but its stream never read again.
    for (const event of events) this.sources.catalog.upcast(event);
    await this.sources.log.append(events);
    this.advance(state, events);
    this.confirmedAt = startedAt;
    void this.saveIfDue();
  }

  /** Whether the key is sure to have no event, with no need to ask the index. */
  lacks(key: string): boolean {
    return this.indexedRevision === NO_STREAM && !this.recentKeys.has(key);
  }

  /** Finds the keys' latest events, or nothing if this copy has proved to be out of date. */
  async recall(keys: readonly string[]): Promise<Recalled | undefined> {
    const { stream, revision } = this.state.end;
    const revisions = new Map(keys.map((key) => [key, this.recentKeys.get(key)]));
    const older = keys.filter((key) => !this.recentKeys.has(key) && !this.lacks(key));
    if (older.length > 0) {
      const found = await this.sources.index.find(stream, older, this.epoch);
      if (!found || [...found.values()].some((each) => each > revision)) return undefined;
      for (const [key, each] of found) revisions.set(key, each);
    }
    const recalled: Recalled = new Map();
    const reads: Promise<unknown>[] = [];
    for (const [key, each] of revisions) {
      if (each === undefined) recalled.set(key, undefined);
      else reads.push(this.eventWithKey(key, each).then((event) => recalled.set(key, event)));
    }
    await Promise.all(reads);
    return recalled;
  }

  /** Ends when no snapshot is being written. */
  async idle(): Promise<void> {
    await this.saving;
  }

  /** The index only points into the log, so a damaged index cannot invent a fact. */
  private async eventWithKey(key: string, revision: number): Promise<LedgerEvent> {
    const { stream } = this.state.end;
    const logged = await this.sources.log.eventAt(stream, revision);
    const event = logged && this.sources.catalog.upcast(logged);
    if (!event || !this.state.keysOf(event).includes(key)) {
      throw new Error(`The index of ${stream} does not match event ${revision}: rebuild snapshots`);
    }
    return event;
  }

  private advance(state: StreamState, events: readonly LedgerEvent[]): void {
    for (const event of events) {
      for (const key of state.keysOf(event)) this.recentKeys.set(key, event.revision);
    }
    this.state = state;
  }

  private async saveIfDue(): Promise<void> {
    if (this.state.end.revision - this.indexedRevision < this.sources.snapshotEvery) return;
    this.saving ??= this.save()
      .catch(this.sources.onSnapshotFailed)
      .finally(() => (this.saving = undefined));
    await this.saving;
  }

  private async save(): Promise<void> {
    const { state } = this;
    await this.sources.index.save(state, this.recentKeys, this.epoch);
    this.indexedRevision = state.end.revision;
    for (const [key, revision] of this.recentKeys) {
      if (revision <= this.indexedRevision) this.recentKeys.delete(key);
    }
  }
}
