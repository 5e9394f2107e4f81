import { StoreDamaged } from '#stores/drivers';
import { NO_STREAM } from '#stores/events';
import type { EventCatalog, LedgerEvent } from './event.js';
import { chainFault, intact } from './hash-chain.js';
import type { Log } from './log.js';
import { revisionIn, revisionKey, type Slice, type StreamState } from './slice.js';
import { Snapshots } from './snapshots.js';
import { IndexLost, type StreamIndex } from './stream-index.js';

/** One event can have very many keys. */
const MAX_RECENT_KEYS = 1000;
/** After a snapshot has failed, the next waits. The wait doubles with each failure. */
const SAVE_PAUSE_MS = { first: 1000, longest: 60_000 };

export interface StreamSources {
  readonly log: Log;
  readonly snapshots: Snapshots;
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
  /** The index has lost keys that this copy no longer holds, so the stream must be loaded again. */
  outdated = false;
  private readonly recentKeys = new Map<string, number>();
  private indexedRevision: number;
  private saving: Promise<void> | undefined;
  private failedSaves = 0;
  private savesResumeAt = 0;

  private constructor(
    private readonly sources: StreamSources,
    public state: StreamState,
    private readonly index: StreamIndex,
  ) {
    this.indexedRevision = state.end.revision;
  }

  static async load(
    sources: StreamSources,
    stream: string,
    slices: readonly Slice<unknown>[],
  ): Promise<CachedStream> {
    const restore = () => sources.snapshots.restore(stream, slices);
    // A damaged read store is replaced by an empty one, so the second try reads the stream whole.
    const { state, index } = await restore().catch((error: unknown) => {
      if (!(error instanceof StoreDamaged)) throw error;
      return restore();
    });
    const cached = new CachedStream(sources, state, index);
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

  /** An estimate of the memory that it uses. */
  get weight(): number {
    const entries = this.state.values.map((value) => (value instanceof Map ? value.size : 0));
    return entries.reduce((sum, size) => sum + 2 * size, 10 + this.recentKeys.size);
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

  /** Whether the key is known to have no event, without asking the index. */
  lacks(key: string): boolean {
    return this.indexedRevision === NO_STREAM && this.knownRevision(key) === undefined;
  }

  /** Finds the keys' latest events, or nothing if this copy has proved to be out of date. */
  async recall(keys: readonly string[]): Promise<Recalled | undefined> {
    const { stream, revision } = this.state.end;
    const revisions = new Map(keys.map((key) => [key, this.knownRevision(key)]));
    const older = keys.filter((key) => revisions.get(key) === undefined && !this.lacks(key));
    if (older.length > 0) {
      const found = await this.index.find(older, this.indexedRevision).catch((error: unknown) => {
        if (!(error instanceof IndexLost || error instanceof StoreDamaged)) throw error;
      });
      if (!found || [...found.values()].some((each) => each > revision)) return undefined;
      for (const [key, each] of found) revisions.set(key, each);
    }
    const events = await this.eventsAt(
      [...revisions.values()].filter((each) => each !== undefined),
    );
    const recalled: Recalled = new Map();
    for (const [key, each] of revisions) {
      const found = each === undefined ? undefined : events.get(each);
      // The index only points into the log, so a damaged index cannot invent a fact.
      if (each !== undefined && !found?.keys.has(key)) {
        throw new Error(`The index of ${stream} does not match event ${each}: rebuild snapshots`);
      }
      recalled.set(key, found?.event);
    }
    return recalled;
  }

  /** Resolves once no snapshot is being written. */
  async idle(): Promise<void> {
    await this.saving;
  }

  private knownRevision(key: string): number | undefined {
    return revisionIn(key) ?? this.recentKeys.get(key);
  }

  private async eventsAt(
    revisions: readonly number[],
  ): Promise<Map<number, { event: LedgerEvent; keys: Set<string> }>> {
    const logged = await this.sources.log.eventsAt(this.state.end.stream, revisions);
    return new Map(
      logged.map((stored) => {
        const event = this.sources.catalog.upcast(intact(stored));
        const keys = new Set([revisionKey(event.revision), ...this.state.keysOf(event)]);
        return [event.revision, { event, keys }];
      }),
    );
  }

  private advance(state: StreamState, events: readonly LedgerEvent[]): void {
    for (const event of events) {
      for (const key of state.keysOf(event)) this.recentKeys.set(key, event.revision);
    }
    this.state = state;
  }

  private async saveIfDue(): Promise<void> {
    const unsaved = this.state.end.revision - this.indexedRevision;
    if (unsaved < this.sources.snapshotEvery && this.recentKeys.size < MAX_RECENT_KEYS) return;
    if (this.outdated || performance.now() < this.savesResumeAt) return;
    this.saving ??= this.save()
      .catch((error: unknown) => this.noteFailedSave(error))
      .finally(() => (this.saving = undefined));
    await this.saving;
  }

  private async save(): Promise<void> {
    const { state } = this;
    await this.index.add(this.recentKeys, this.indexedRevision, state.end.revision);
    await this.sources.snapshots.save(state);
    this.failedSaves = 0;
    this.indexedRevision = state.end.revision;
    for (const [key, revision] of this.recentKeys) {
      if (revision <= this.indexedRevision) this.recentKeys.delete(key);
    }
  }

  private noteFailedSave(error: unknown): void {
    if (error instanceof IndexLost) {
      this.outdated = true;
      return;
    }
    const pause = Math.min(SAVE_PAUSE_MS.first * 2 ** this.failedSaves++, SAVE_PAUSE_MS.longest);
    this.savesResumeAt = performance.now() + pause;
    this.sources.onSnapshotFailed(error);
  }
}
