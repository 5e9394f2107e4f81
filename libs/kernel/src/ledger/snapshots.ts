import { hash } from 'node:crypto';
import { type Collection, type Document, ReadStore } from '#stores/read-models';
import { type Slice, StreamState } from './slice.js';
import { discardIndex, StreamIndex } from './stream-index.js';

interface Part {
  readonly hash: string | null;
  readonly parts: number;
  readonly text: string;
}

const SNAPSHOTS: Collection<Part> = { name: 'sys_snapshots' };
/** MongoDB takes 16 MiB in a document, and a character can need three bytes. */
const PART_LENGTH = 2_000_000;
/** Raise it when snapshots or the index are stored in another way. */
const FORMAT = 2;

/** A cache of streams' states, and of the index that each needs in order to be used. */
export class Snapshots {
  constructor(private readonly store: ReadStore) {}

  /** The latest snapshot that the index has kept up with, or else the state before any event. */
  async restore(
    stream: string,
    slices: readonly Slice<unknown>[],
  ): Promise<{ state: StreamState; index: StreamIndex }> {
    const edition = editionOf(slices);
    const index = new StreamIndex(this.store, stream, edition);
    const snapshot = await this.read(`${stream}/${edition}`);
    // The mark is read second, because it is written first.
    if (!snapshot || snapshot._position > (await index.completeUpTo()))
      return { state: StreamState.initial(stream, slices), index };
    const end = { stream, revision: snapshot._position, hash: snapshot.hash };
    const values = JSON.parse(snapshot.text, revive) as unknown[];
    return { state: new StreamState(slices, end, values), index };
  }

  async save({ end, slices, values }: StreamState): Promise<void> {
    const texts = split(JSON.stringify(values, preserve));
    const id = `${end.stream}/${editionOf(slices)}`;
    for (const [place, text] of [...texts.entries()].reverse()) {
      const stamp = { _id: partId(id, place), _generation: 0, _position: end.revision };
      await this.store.put(SNAPSHOTS, [{ ...stamp, hash: end.hash, parts: texts.length, text }]);
    }
  }

  async discard(): Promise<void> {
    await discardIndex(this.store);
    await this.store.drop(SNAPSHOTS.name);
  }

  /** Nothing, unless all of its parts are of one revision. */
  private async read(id: string): Promise<Document<Part> | undefined> {
    const [first] = await this.store.get(SNAPSHOTS, [id]);
    if (!first) return undefined;
    let { text } = first;
    for (let place = 1; place < first.parts; place++) {
      const [part] = await this.store.get(SNAPSHOTS, [partId(id, place)]);
      if (part?._position !== first._position) return undefined;
      text += part.text;
    }
    return { ...first, text };
  }
}

const partId = (id: string, place: number): string => (place === 0 ? id : `${id}/${place}`);

/** Releases with different slices keep different snapshots and marks, and so can serve side by side. */
function editionOf(slices: readonly Slice<unknown>[]): string {
  const versions = slices.map(({ name, version }) => `${name} ${version}`).join();
  return hash('sha256', `${FORMAT} ${versions}`).slice(0, 8);
}

function split(text: string): string[] {
  const parts: string[] = [];
  for (let from = 0; from < text.length;) {
    const part = text.slice(from, from + PART_LENGTH);
    // BSON would replace half of a surrogate pair.
    const whole = part.isWellFormed() ? part : part.slice(0, -1);
    parts.push(whole);
    from += whole.length;
  }
  return parts;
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
