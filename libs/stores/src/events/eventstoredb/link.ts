import { StoreUnavailable } from '#stores/drivers';
import { Connection } from './connection.js';
import { leaderNamedBy, unavailable } from './failures.js';
import type { Settings } from './settings.js';
import { TimeLimit } from './time-limit.js';

/** In an election, nodes can name each other as the leader. */
const MAX_REDIRECTS = 2;

/** It must be safe to do twice. Each `onProgress` starts the time limit anew. */
type Work<Result> = (connection: Connection, onProgress: () => void) => Promise<Result>;

/** Takes work to the leader within a time limit, over a connection that it makes when needed. */
export class Link {
  private connection: Connection | undefined;
  private readonly running = new Set<Promise<unknown>>();
  private closed = false;

  constructor(private readonly settings: Settings) {}

  async run<Result>(work: Work<Result>): Promise<Result> {
    const limit = new TimeLimit(this.settings.timeoutMs);
    const result = this.followLeader(work, limit);
    this.running.add(result);
    try {
      return await result;
    } finally {
      limit.clear();
      this.running.delete(result);
    }
  }

  /** Lets running work end, so that a clean shutdown leaves no append's outcome open. */
  async close(): Promise<void> {
    this.closed = true;
    this.connection?.retire();
    await Promise.allSettled(this.running);
  }

  private async followLeader<Result>(work: Work<Result>, limit: TimeLimit): Promise<Result> {
    let leader: string | undefined;
    for (let redirects = 0; ; redirects++) {
      const connection = this.connect(leader);
      connection.acquire();
      try {
        return await limit.race(work(connection, () => limit.restart()));
      } catch (error) {
        if (!(error instanceof StoreUnavailable)) throw error;
        // Whatever the fault: a frozen or deposed leader shows as a timeout or as an unknown error.
        connection.retire();
        leader = leaderNamedBy(error);
        if (!leader || redirects === MAX_REDIRECTS) throw error;
      } finally {
        connection.release();
      }
    }
  }

  private connect(leader: string | undefined): Connection {
    if (this.closed) throw unavailable('it was closed');
    if (!this.connection || this.connection.retired) {
      this.connection = new Connection(this.settings, leader);
    }
    return this.connection;
  }
}
