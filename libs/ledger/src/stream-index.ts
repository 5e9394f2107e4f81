import { hash, randomInt } from 'node:crypto';
import type { Collection, ReadStore } from '#read-store';
import { type Slice, StreamState } from './slice.js';

/** A document for each key of each stream, whose position is the key's latest revision. */
const ENTRIES: Collection = { name: 'sys_stream_index' };
const SNAPSHOTS: Collection<{ hash: string | null; values: string }> = { name: 'sys_snapshots' };

/** It lives among the entries, and so is lost with them. No entry's id lacks a slash. */
const EPOCH_ID = 'epoch';

/**
 * Snapshots, and an index from keys to revisions. Both can be thrown away at any moment.
 *
 * A snapshot is written after the entries up to its revision, so it certifies that the index is
 * complete that far. It does so for one epoch only: a lost index comes back with a new epoch, and
 * then no earlier snapshot counts, and no cached stream mistakes a lost entry for an absent one.
 */
export class StreamIndex {
  constructor(private readonly store: ReadStore) {}

  /** The latest usable snapshot, or the state before any event. */
  async restore(
    stream: string,
    slices: readonly Slice<unknown>[],
  ): Promise<{ state: StreamState; epoch: number }> {
    const [epoch, [snapshot]] = await Promise.all([
      this.currentEpoch(),
      this.store.get(SNAPSHOTS, [snapshotId(stream, slices)]),
    ]);
    if (snapshot?._generation !== epoch) {
      return { state: StreamState.initial(stream, slices), epoch };
    }
    const end = { stream, revision: snapshot._position, hash: snapshot.hash };
    const values = JSON.parse(snapshot.values, revive) as unknown[];
    return { state: new StreamState(slices, end, values), epoch };
  }

  /** Records the keys seen since the last snapshot, and then a new snapshot. */
  async save(state: StreamState, keys: ReadonlyMap<string, number>, epoch: number): Promise<void> {
    const { stream, revision, hash } = state.end;
    await this.store.put(
      ENTRIES,
      Array.from(keys, ([key, _position]) => ({
        _id: `${stream}/${key}`,
        _generation: 0,
        _position,
      })),
    );
    await this.store.put(SNAPSHOTS, [
      {
        _id: snapshotId(stream, state.slices),
        _generation: epoch,
        _position: revision,
        hash,
        values: JSON.stringify(state.values, preserve),
      },
    ]);
  }

  /** The revisions of the keys that have one, or nothing if the epoch is over. */
  async find(
    stream: string,
    keys: readonly string[],
    epoch: number,
  ): Promise<Map<string, number> | undefined> {
    const found = await this.store.get(ENTRIES, [
      EPOCH_ID,
      ...keys.map((key) => `${stream}/${key}`),
    ]);
    if (found.find(({ _id }) => _id === EPOCH_ID)?._generation !== epoch) return undefined;
    const entries = found.filter(({ _id }) => _id !== EPOCH_ID);
    return new Map(entries.map(({ _id, _position }) => [_id.slice(stream.length + 1), _position]));
  }

  async discard(): Promise<void> {
    await this.store.drop(ENTRIES.name);
    await this.store.drop(SNAPSHOTS.name);
  }

  private async currentEpoch(): Promise<number> {
    const [marker] = await this.store.get(ENTRIES, [EPOCH_ID]);
    if (marker) return marker._generation;
    // It grows with time so that new snapshots replace old ones. Of racing nodes, the highest wins.
    const epoch = Date.now() * 1000 + randomInt(1000);
    await this.store.put(ENTRIES, [{ _id: EPOCH_ID, _generation: epoch, _position: 0 }]);
    return epoch;
  }
}

/** Releases with different slices keep different snapshots, and so can serve side by side. */
function snapshotId(stream: string, slices: readonly Slice<unknown>[]): string {
  const versions = slices.map(({ name, version }) => `${name} ${version}`).join();
  return `${stream}/${hash('sha256', versions).slice(0, 8)}`;
}

function preserve(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return { $bigint: value.toString() };
  return value instanceof Map ? { $map: [...value] } : value;
}

function revive(_: string, value: unknown): unknown {
  const { $bigint, $map } = (value ?? {}) as { $bigint?: string; $map?: [unknown, unknown][] };
  if ($bigint !== undefined) return BigInt($bigint);
  return $map ? new Map($map) : value;
}
