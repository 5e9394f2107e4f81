import type { Instant } from './context.js';
import type { LedgerEvent, NewEvent } from './event.js';
import { type ChainEnd, chainStart } from './hash-chain.js';

/** One feature's part of the state of every stream in a category. */
export interface Slice<State> {
  /** The part of a stream's name before its first hyphen, such as `account`. */
  readonly category: string;
  readonly name: string;
  /** Raise it when `evolve` or `keys` would treat past events differently: snapshots then lapse. */
  readonly version: number;
  /** JSON values, `bigint`s and `Map`s, bounded by what is live. */
  readonly initial: State;
  /** Never changes `state`: a decision that is thrown away must leave no trace. */
  evolve(state: State, event: LedgerEvent): State;
  /** Keys under which decisions can recall this event later, until another takes the key. */
  keys?(event: LedgerEvent): readonly string[];
  /** What time has brought about. It is recorded before any decision, which may then rely on it. */
  due?(state: State, now: Instant): readonly NewEvent[];
}

/** What a decision may know of a stream. */
export interface StreamView {
  state<State>(slice: Slice<State>): State;
  /** The latest event with this key, however old. */
  recall(key: string): LedgerEvent | undefined;
  /** The revision of the last event. */
  readonly revision: number;
  at(revision: number): LedgerEvent | undefined;
}

/** The category of the streams that hold money. */
export const ACCOUNT = 'account';

export const categoryOf = (stream: string): string => stream.split('-', 1)[0] as string;

export const requestKey = (key: string): string => `request:${key}`;

/** Every event has this key without any index: it is where the log has it. */
export const revisionKey = (revision: number): string => `#${revision}`;

export const revisionIn = (key: string): number | undefined =>
  key.startsWith('#') ? Number(key.slice(1)) : undefined;

/** A stream folded up to one revision. */
export class StreamState {
  constructor(
    readonly slices: readonly Slice<unknown>[],
    readonly end: ChainEnd,
    readonly values: readonly unknown[],
  ) {}

  static initial(stream: string, slices: readonly Slice<unknown>[]): StreamState {
    const values = slices.map(({ initial }) => initial);
    return new StreamState(slices, chainStart(stream), values);
  }

  of<State>(slice: Slice<State>): State {
    const index = this.slices.indexOf(slice);
    if (index < 0) throw new Error(`${this.end.stream} has no ${slice.name} slice`);
    return this.values[index] as State;
  }

  after(event: LedgerEvent): StreamState {
    const { stream, revision, hash } = event;
    const values = this.slices.map((slice, index) => slice.evolve(this.values[index], event));
    return new StreamState(this.slices, { stream, revision, hash }, values);
  }

  due(now: Instant): NewEvent[] {
    const due: NewEvent[] = [];
    this.slices.forEach((slice, index) => {
      if (slice.due) for (const event of slice.due(this.values[index], now)) due.push(event);
    });
    return due;
  }

  keysOf(event: LedgerEvent): string[] {
    const keys = event.request ? [requestKey(event.request.key)] : [];
    for (const slice of this.slices) {
      if (slice.keys) for (const key of slice.keys(event)) keys.push(key);
    }
    return keys;
  }
}

/** A copy of a map with one entry set. */
export function withEntry<Key, Value>(
  map: ReadonlyMap<Key, Value>,
  key: Key,
  value: Value,
): ReadonlyMap<Key, Value> {
  return new Map(map).set(key, value);
}

/** A copy of a map without one entry. */
export function withoutEntry<Key, Value>(
  map: ReadonlyMap<Key, Value>,
  key: Key,
): ReadonlyMap<Key, Value> {
  const copy = new Map(map);
  copy.delete(key);
  return copy;
}

/** A copy of a map with some fields of an entry changed. The entry's absence is a bug. */
export function withChange<Value>(
  map: ReadonlyMap<string, Value>,
  key: string,
  change: (value: Value) => Partial<Value>,
): ReadonlyMap<string, Value> {
  const value = map.get(key);
  if (value === undefined) throw new Error(`The state has no entry ${key}`);
  return withEntry(map, key, { ...value, ...change(value) });
}
