import type { ClientSession, ClusterTime, Db, Document, MongoClient, Timestamp } from 'mongodb';
import { type StoreName, StoreUnavailable } from './errors.js';
import { clientFor, databaseName } from './mongo-client.js';
import { portError } from './mongo-errors.js';

export interface MongoOptions {
  /** Where absent, the URL's database, or else `farthing`. */
  readonly database?: string;
  /** How long a call may take. One that builds an index, renames or drops has ten times as long. */
  readonly timeoutMs?: number;
}

/** Options for each of the driver's operations within one call, which must run one at a time. */
export interface MongoCall {
  /** The driver declares it for reads only, but it stops writes as well. */
  readonly signal: AbortSignal;
  readonly session?: ClientSession;
}

type Work<Result> = (call: MongoCall) => Promise<Result>;

const DEFAULT_TIMEOUT_MS = 3000;
const SLOW_FACTOR = 10;

/** No failover or crash takes back an acknowledged write, so none outlives an earlier one. */
const WRITE_CONCERN = { w: 'majority', j: true } as const;

/** One MongoDB database, connected at the first call and again whenever need be. */
export class Mongo {
  readonly database: Db;
  private readonly client: MongoClient;
  private readonly timeoutMs: number;
  private readonly running = new Set<AbortController>();
  private connection?: Promise<void>;
  private hasSessions = false;
  private latest?: { operationTime: Timestamp; clusterTime?: ClusterTime };
  private closed = false;

  constructor(
    private readonly store: StoreName,
    url: string,
    { database, timeoutMs = DEFAULT_TIMEOUT_MS }: MongoOptions,
    databaseSuffix = '',
  ) {
    const parsed = clientFor(store, url, {
      readPreference: 'primary',
      // A projector that skipped an event for a document later rolled back would lose it for good.
      readConcern: { level: 'majority' },
      writeConcern: { ...WRITE_CONCERN, wtimeoutMS: timeoutMs },
      ignoreUndefined: true,
      // Shorter than a call, so that the error says why no server would do.
      serverSelectionTimeoutMS: Math.ceil(timeoutMs * 0.9),
      minHeartbeatFrequencyMS: Math.ceil(timeoutMs / 10),
      connectTimeoutMS: timeoutMs,
      // The driver takes a frozen server for a busy one, and would go on dialling it after `close`.
      maxAdaptiveRetries: 0,
      // For what the driver sends of its own accord. Our calls are ended by their signals.
      socketTimeoutMS: timeoutMs * SLOW_FACTOR,
    });
    this.timeoutMs = timeoutMs;
    this.client = parsed.client;
    this.client.on('topologyDescriptionChanged', ({ newDescription }) => {
      this.hasSessions ||= newDescription.logicalSessionTimeoutMinutes !== null;
    });
    const name = databaseName(store, database ?? parsed.database ?? 'farthing');
    this.database = this.client.db(name + databaseSuffix);
  }

  get place(): string {
    const { srvHost, hosts } = this.client.options;
    const servers = srvHost ?? hosts.map(String).sort().join();
    return `the MongoDB database ${this.database.databaseName} at ${servers}`;
  }

  /** Does the work within the time limit, and turns passing faults into `StoreUnavailable`. */
  run<Result>(work: Work<Result>): Promise<Result> {
    return this.runWithin(this.timeoutMs, work);
  }

  /** The same for work that waits for a collection's lock, or reads all of it. */
  runSlow<Result>(work: Work<Result>): Promise<Result> {
    return this.runWithin(this.timeoutMs * SLOW_FACTOR, work);
  }

  /** Sends a command as it stands. The driver adds no write concern to those, so this does. */
  async command(command: Document, call: MongoCall, database = this.database.databaseName) {
    await this.client.db(database).command({ ...command, writeConcern: WRITE_CONCERN }, call);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const controller of this.running) controller.abort(this.unavailable('it was closed'));
    // The driver takes its leave of the server, and a frozen one must not hold us up.
    await this.limit(this.timeoutMs, () => this.client.close()).catch(() => undefined);
  }

  private async runWithin<Result>(limitMs: number, work: Work<Result>): Promise<Result> {
    if (this.closed) throw this.unavailable('it was closed');
    try {
      return await this.limit(limitMs, async (signal) => {
        await (this.connection ??= this.connect());
        signal.throwIfAborted();
        return this.inOrder((session) => work({ signal, session }));
      });
    } catch (error) {
      throw portError(this.store, error);
    }
  }

  /**
   * The driver ignores its own `timeoutMS`, and its other limits start afresh with each step and
   * retry. The signal keeps a write that was given up from being sent later, and frees its socket.
   */
  private async limit<Result>(
    limitMs: number,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    const { signal } = controller;
    const aborted = new Promise<never>((_, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason as Error));
    });
    const giveUp = () => controller.abort(this.unavailable(`no answer within ${limitMs} ms`));
    const timer = setTimeout(giveUp, limitMs);
    this.running.add(controller);
    try {
      return await Promise.race([aborted, work(signal)]);
    } finally {
      clearTimeout(timer);
      this.running.delete(controller);
    }
  }

  /** A client whose first connection failed stays closed until it is told to connect again. */
  private async connect(): Promise<void> {
    try {
      await this.client.connect();
    } catch (error) {
      this.connection = undefined;
      // Not all are the driver's own errors: a failed look-up in DNS is Node's.
      const known = portError(this.store, error);
      throw known instanceof StoreUnavailable ? known : this.unavailable(error);
    }
    // A client that is closed while it looks up its hosts connects all the same.
    if (this.closed) await this.client.close();
  }

  /**
   * Lets each call see all that earlier calls saw or wrote. A new primary's majority reads can lag
   * behind what the old one acknowledged, and the stream index would take that gap for an absence.
   */
  private async inOrder<Result>(
    work: (session?: ClientSession) => Promise<Result>,
  ): Promise<Result> {
    if (!this.hasSessions) return work();
    return this.client.withSession({ causalConsistency: true }, async (session) => {
      if (this.latest) session.advanceOperationTime(this.latest.operationTime);
      if (this.latest?.clusterTime) session.advanceClusterTime(this.latest.clusterTime);
      const result = await work(session);
      const { operationTime, clusterTime } = session;
      if (operationTime && !this.latest?.operationTime.greaterThan(operationTime)) {
        this.latest = { operationTime, clusterTime };
      }
      return result;
    });
  }

  private unavailable(cause: unknown): StoreUnavailable {
    return new StoreUnavailable(this.store, cause);
  }
}
