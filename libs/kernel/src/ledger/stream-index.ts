import { randomInt } from 'node:crypto';
import { NO_STREAM } from '#stores/events';
import { type Collection, ReadStore, type Stamp } from '#stores/read-models';

/** A document for each key of each stream, whose position is the key's latest revision. */
const ENTRIES: Collection = { name: 'sys_stream_index' };
const MAX_MARK_ATTEMPTS = 10;

/** The index is no longer complete as far as it was, because it was discarded or restored. */
export class IndexLost extends Error {}

/**
 * One stream's part of the index from keys to revisions, which can be thrown away at any moment.
 *
 * "Not found" is an answer about money, so the index shows how far it is complete by a mark. The mark
 * is in the same collection as the entries, and moves only after they are written. A collection that
 * is lost, or restored from an earlier moment, therefore takes its mark with it.
 */
export class StreamIndex {
  private mark: Stamp | undefined;
  /** It sorts before the stream's entries, so a dump in the order of ids reads it first. */
  private readonly markId: string;

  constructor(
    private readonly store: ReadStore,
    private readonly stream: string,
    edition: string,
  ) {
    this.markId = `${stream}#${edition}`;
  }

  /** The revision up to which every key is in the index. */
  async completeUpTo(): Promise<number> {
    [this.mark] = await this.store.get(ENTRIES, [this.markId]);
    return this.mark?._position ?? NO_STREAM;
  }

  /** The revisions of the keys that have one, provided that the index is complete up to `revision`. */
  async find(keys: readonly string[], revision: number): Promise<Map<string, number>> {
    const found = await this.store.get(ENTRIES, [
      this.markId,
      ...keys.map((key) => this.idOf(key)),
    ]);
    const mark = found.find(({ _id }) => _id === this.markId);
    if (!mark || mark._position < revision) throw new IndexLost();
    const entries = found.filter((each) => each !== mark);
    return new Map(
      entries.map(({ _id, _position }) => [_id.slice(this.stream.length + 1), _position]),
    );
  }

  /** Adds the keys of the events after one revision and up to another. */
  async add(keys: ReadonlyMap<string, number>, after: number, upTo: number): Promise<void> {
    const entries = Array.from(keys, ([key, _position]) => ({
      _id: this.idOf(key),
      _generation: 0,
      _position,
    }));
    const { _generation } = await this.markOrNew();
    await this.store.put(ENTRIES, entries);
    for (let attempt = 0; attempt < MAX_MARK_ATTEMPTS; attempt++) {
      // A mark that was made anew says nothing of entries that were written before it.
      if (this.mark?._generation !== _generation || this.mark._position < after) break;
      if (this.mark._position >= upTo) return;
      const moved: Stamp = { ...this.mark, _position: upTo };
      if (await this.store.compareAndPut(ENTRIES, moved, this.mark)) this.mark = moved;
      else await this.completeUpTo();
    }
    throw new IndexLost();
  }

  private async markOrNew(): Promise<Stamp> {
    return (this.mark ??= await this.createMark());
  }

  private async createMark(): Promise<Stamp> {
    const mark = { _id: this.markId, _generation: randomInt(2 ** 47), _position: NO_STREAM };
    if (await this.store.compareAndPut(ENTRIES, mark, undefined)) return mark;
    await this.completeUpTo();
    return this.mark ?? mark;
  }

  private idOf(key: string): string {
    return `${this.stream}/${key}`;
  }
}

export const discardIndex = (store: ReadStore): Promise<void> => store.drop(ENTRIES.name);
