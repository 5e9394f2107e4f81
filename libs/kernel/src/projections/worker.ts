import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ReadStore } from '#stores/read-models';
import { Lease } from './lease.js';
import type { LogFeed } from './log-feed.js';
import type { Task } from './task.js';

const POLL_MS = 100;
/** Tasks look around this often even if the log is still, for a rebuild asked of another node. */
const WAKE_EVERY_POLLS = 10;
const RETRY_MS = 1000;

/** Runs the background tasks side by side while this node holds the lease. */
export class Worker {
  /** The tasks whose last step threw. */
  readonly failing = new Set<string>();
  private readonly lease: Lease;
  private readonly stopping = new AbortController();
  private loops: Promise<void>[] = [];

  constructor(
    store: ReadStore,
    private readonly feed: LogFeed,
    private readonly onError: (task: string, error: unknown) => void,
    rank = 0,
  ) {
    this.lease = new Lease(store, rank);
    setMaxListeners(0, this.stopping.signal);
  }

  get holdsLease(): boolean {
    return this.lease.held;
  }

  start(tasks: readonly Task[]): void {
    let polls = 0;
    const watch = async (): Promise<void> => {
      const held = this.lease.held;
      await this.lease.maintain();
      if (this.lease.held) await this.feed.poll();
      if (this.lease.held !== held || ++polls % WAKE_EVERY_POLLS === 0) this.feed.grown.fire();
      this.failing.delete('lease');
      await this.rest(POLL_MS);
    };
    this.loops = [
      this.repeat('lease', watch),
      ...tasks.map((task) => this.repeat(task.name, () => this.turn(task))),
    ];
  }

  /** Lets each task finish its step, and gives up the lease. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.feed.grown.fire();
    await Promise.all(this.loops);
    await this.lease.release().catch((error: unknown) => this.onError('lease', error));
  }

  private async turn(task: Task): Promise<void> {
    const { grown } = this.feed;
    const seen = grown.count;
    const hasMore = this.lease.held && (await task.step());
    this.failing.delete(task.name);
    // An embedded store answers at once, so a task with much to do must let requests in.
    if (hasMore) await nextTurn();
    else if (this.lease.held && task.restMs !== undefined) await this.rest(task.restMs);
    else await grown.firedSince(seen);
  }

  private async repeat(name: string, work: () => Promise<void>): Promise<void> {
    while (!this.stopping.signal.aborted) {
      try {
        await work();
      } catch (error) {
        this.failing.add(name);
        this.onError(name, error);
        await this.rest(RETRY_MS);
      }
    }
  }

  private rest(milliseconds: number): Promise<void> {
    return sleep(milliseconds, undefined, { signal: this.stopping.signal }).catch(() => undefined);
  }
}
