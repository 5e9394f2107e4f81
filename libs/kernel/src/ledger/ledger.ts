import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { CachedStream, type StreamSources } from './cached-stream.js';
import { commit, type Job } from './command-loop.js';
import { answer, type StreamCommand } from './command.js';
import type { Context } from './context.js';
import type { Draft } from './draft.js';
import type { EventCatalog, LedgerEvent, NewEvent } from './event.js';
import { FairShare } from './fair-share.js';
import type { Identity } from './identity.js';
import type { Log } from './log.js';
import { fail, isProblem, problem } from './problem.js';
import { categoryOf, requestKey, type Slice, type StreamView } from './slice.js';
import { Snapshots } from './snapshots.js';

const SNAPSHOT_EVERY = 64;
const MAX_BATCH = 200;
const TURN_MS = 400;
const REST_MS = 20;
const MAX_WAITING = 20_000;
/** In `CachedStream.weight`s of about 150 bytes. */
const CACHE_WEIGHT = 500_000;

const overloaded = problem(
  'overloaded',
  503,
  'Too many commands are waiting. Nothing was done: send the request again.',
);

export interface LedgerParts {
  readonly log: Log;
  readonly snapshots: Snapshots;
  readonly catalog: EventCatalog;
  readonly identity: Identity;
  readonly slices: readonly Slice<unknown>[];
  readonly snapshotEvery?: number;
}

export type Step = (stream: StreamView, added: readonly LedgerEvent[]) => readonly NewEvent[];

interface Waiting extends Job {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** For logs and metrics only. No money depends on a listener. */
interface Notices {
  appended: [events: readonly LedgerEvent[]];
  conflict: [stream: string];
  snapshotFailed: [error: unknown];
}

/** Runs commands against streams. Those for one stream queue here, and share appends. */
export class Ledger {
  readonly notices = new EventEmitter<Notices>();
  private readonly queues = new Map<string, Waiting[]>();
  private readonly draining = new Set<Promise<void>>();
  private readonly kept = new Set<string>();
  /** Only callers' commands count. Reads and Farthing's own steps are bounded by what asks for them. */
  private readonly waiting = new FairShare(MAX_WAITING);
  private readonly sources: StreamSources;
  private readonly cache = new LRUCache<string, { stream: CachedStream }>({
    maxSize: CACHE_WEIGHT,
    sizeCalculation: ({ stream }) => stream.weight,
  });

  constructor(private readonly parts: LedgerParts) {
    this.sources = {
      ...parts,
      snapshotEvery: parts.snapshotEvery ?? SNAPSHOT_EVERY,
      onSnapshotFailed: (error) => this.notices.emit('snapshotFailed', error),
    };
  }

  /**
   * Carries out a command once, and gives its outcome event when that is durable. A repeat gets
   * the same event, so a reply made from the event is the same too. A problem is thrown.
   */
  async execute<Outcome>(command: StreamCommand<Outcome>): Promise<LedgerEvent<Outcome>> {
    const mark = this.parts.identity.markOf(command);
    const keys = mark ? [requestKey(mark.key)] : [];
    const result = await this.waiting.during(command.context.actor, overloaded, () =>
      this.enqueue(command.stream, keys, (draft) => answer(draft, command, mark)),
    );
    return isProblem(result) ? fail(result) : (result as LedgerEvent<Outcome>);
  }

  /** Whether a command's idempotency key has an answer already, so that work before it can be skipped. */
  async isRepeat(command: Omit<StreamCommand<unknown>, 'decide'>): Promise<boolean> {
    const mark = this.parts.identity.markOf(command);
    return (
      mark !== undefined &&
      this.read(command.stream, (stream) => stream.recall(requestKey(mark.key)) !== undefined)
    );
  }

  /**
   * For Farthing's own work, which the state makes safe to repeat: adds the events still due, in one
   * append. Each step sees what the steps before it added, and is given those events. If one throws,
   * or the caller is barred and there is something to add, none is added.
   */
  ensure(stream: string, context: Context, ...steps: Step[]): Promise<LedgerEvent[]> {
    return this.enqueue(stream, [], (draft) => addSteps(draft, context, () => steps));
  }

  /**
   * For work that is too large for one append, such as a settlement's statements. `next` gives the next
   * part from the stream's state alone, so any node can go on where another stopped, or beside it.
   */
  async ensureBatch(
    stream: string,
    context: Context,
    next: (stream: StreamView) => readonly Step[],
  ): Promise<void> {
    for (let added = 1; added > 0;)
      added = (await this.enqueue(stream, [], (draft) => addSteps(draft, context, next))).length;
  }

  /** Reads from a stream as it is now, with every command that any node has acknowledged. */
  read<Result>(stream: string, select: (stream: StreamView) => Result): Promise<Result> {
    return this.enqueue(stream, [], select);
  }

  /** Reads as a command would that arrived now: after what time has brought about. */
  async readAt<Result>(
    stream: string,
    context: Context,
    select: (stream: StreamView) => Result,
  ): Promise<Result> {
    return this.enqueue(stream, [], (draft) => {
      draft.addDue(context);
      return select(draft);
    });
  }

  /** One slice, with every command of this node, and all of others' older than `maxAgeMs`. */
  async readRecent<State>(stream: string, slice: Slice<State>, maxAgeMs: number): Promise<State> {
    const cached = this.cache.get(stream)?.stream;
    if (cached && performance.now() - cached.confirmedAt <= maxAgeMs) return cached.state.of(slice);
    return this.read(stream, (view) => view.state(slice));
  }

  /** Has a stream cached even while it is empty, for one that every request looks at. */
  keep(stream: string): void {
    this.kept.add(stream);
  }

  /** Ends when the commands under way are answered and their snapshots written. */
  async idle(): Promise<void> {
    while (this.draining.size > 0) await Promise.all(this.draining);
    await Promise.all(Array.from(this.cache.values(), ({ stream }) => stream.idle()));
  }

  private enqueue<Result>(
    stream: string,
    keys: readonly string[],
    run: (draft: Draft) => Result,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      const job: Waiting = { keys, run, resolve, reject };
      if (this.queues.get(stream)?.push(job)) return;

      const queue = [job];
      this.queues.set(stream, queue);
      const draining = this.drain(stream, queue).then(() => void this.draining.delete(draining));
      this.draining.add(draining);
    });
  }

  private async drain(name: string, queue: Waiting[]): Promise<void> {
    for (let turnEndsAt = performance.now() + TURN_MS; queue.length > 0;) {
      if (performance.now() > turnEndsAt) {
        // A node that has lost must read before it can append, so it never wins against one that never rests.
        await sleep(REST_MS);
        turnEndsAt = performance.now() + TURN_MS;
      }
      const results = await this.commitBatch(name, queue.slice(0, MAX_BATCH)).catch(
        // Those behind the batch would meet the same fault, each batch after a wait of its own.
        (reason: unknown) => queue.map(() => ({ status: 'rejected', reason }) as const),
      );

      queue.splice(0, results.length).forEach((job, index) => {
        const result = results[index];
        if (result?.status === 'fulfilled') job.resolve(result.value);
        else job.reject(result?.reason);
      });
    }
    this.queues.delete(name);
  }

  private async commitBatch(
    name: string,
    jobs: readonly Job[],
  ): Promise<readonly PromiseSettledResult<unknown>[]> {
    const { results, events, stream } = await commit(jobs, {
      cached: this.cache.get(name)?.stream,
      load: () => {
        const slices = this.parts.slices.filter(({ category }) => category === categoryOf(name));
        return CachedStream.load(this.sources, name, slices);
      },
      onConflict: () => this.notices.emit('conflict', name),
    });
    // A new wrapper makes the cache weigh the stream again. Guessed names take no room.
    if (stream.exists || this.kept.has(name)) this.cache.set(name, { stream });
    if (events.length > 0) this.notices.emit('appended', events);
    return results;
  }
}

function addSteps(
  draft: Draft,
  context: Context,
  stepsFor: (stream: StreamView) => readonly Step[],
): LedgerEvent[] {
  const due = draft.addDue(context);
  const added: LedgerEvent[] = [];
  for (const step of stepsFor(draft)) added.push(...draft.add(step(draft, added), context));
  if (context.barred && added.length > 0) fail(context.barred);
  return [...due, ...added];
}
