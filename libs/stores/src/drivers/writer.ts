import { StoreDamaged, StoreUnavailable } from './errors.js';
import { type Call, commitGroup, type Outcome, type Writes } from './group-commit.js';
import type { Sqlite } from './sqlite.js';
import { WriterThread } from './writer-thread.js';

export interface WriterOptions {
  /** Writes on a thread of its own, so that no request waits for the disk unless it must. */
  readonly threaded?: boolean;
}

/** A module of writes. A thread loads it anew, so it should import little. */
interface WritesModule<Own extends Writes> {
  readonly writes: Own;
  readonly url: string;
}

type ParametersOf<Write> = Write extends (sqlite: Sqlite, ...parameters: infer Rest) => unknown
  ? Rest
  : never;

/** Makes a store's writes in order. Those that arrive in one turn of the event loop commit together. */
export class Writer<Own extends Writes> {
  private calls: Call[] = [];
  private callers: ((outcome: Outcome) => void)[] = [];
  private readonly thread: WriterThread | undefined;
  private closed = false;

  constructor(
    private readonly sqlite: Sqlite,
    private readonly module: WritesModule<Own>,
    { threaded }: WriterOptions,
  ) {
    const { path, options } = sqlite;
    this.thread = threaded ? new WriterThread({ path, options, url: module.url }) : undefined;
  }

  /** Ends when the write has committed. It keeps no hold on the parameters, which can be large. */
  write<Name extends keyof Own & string>(
    name: Name,
    ...parameters: ParametersOf<Own[Name]>
  ): Promise<ReturnType<Own[Name]>> {
    if (this.closed)
      return Promise.reject(new StoreUnavailable(this.sqlite.options.store, 'it was closed'));
    if (this.sqlite.damage) return Promise.reject(this.sqlite.damage);
    if (this.calls.push([name, parameters]) === 1) setImmediate(() => this.flush());
    return new Promise<Outcome>((settle) => this.callers.push(settle)).then((outcome) => {
      if (outcome.status === 'fulfilled') return outcome.value as ReturnType<Own[Name]>;
      if (outcome.reason instanceof StoreDamaged) this.sqlite.damage ??= outcome.reason;
      throw outcome.reason;
    });
  }

  /** Starts on the waiting writes now, rather than at the end of the turn. */
  flush(): void {
    const { calls, callers } = this;
    if (calls.length === 0) return;
    [this.calls, this.callers] = [[], []];
    const answer = (outcomes: readonly Outcome[]): void =>
      outcomes.forEach((outcome, index) => callers[index]?.(outcome));
    if (this.thread) this.thread.commit(calls, answer);
    else answer(commitGroup(this.sqlite, this.module.writes, calls));
  }

  /** Finishes the writes in hand, and closes the file. */
  async close(): Promise<void> {
    this.closed = true;
    this.flush();
    await this.thread?.close();
    this.sqlite.close();
  }
}
