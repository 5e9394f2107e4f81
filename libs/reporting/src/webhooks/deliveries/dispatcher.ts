import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Clock, FairShare } from '#kernel/ledger';
import { Background, ReadModels } from '#kernel/projections';
import { messageOf } from '#stores/drivers';
import type { Position } from '#stores/events';
import { isAccepted, type Subject } from '../endpoints/endpoint.js';
import { webhookEndpoints } from '../endpoints/endpoints.projection.js';
import { Feed } from '../feed/feed.js';
import { type Report, ROUND_SIZE } from './round.js';
import { Courier, type Idle } from './webhook-sender.js';

const TICK_MS = 100;
const MAX_ROUNDS_AT_ONCE = 250;
const MAX_NEWS = 1000;
/** After a round that was not full, events gather for this long, to share the next round's record. */
const GATHER_MS = 1000;
const AFTER_FAULT_MS = 1000;
const SHUTDOWN_GRACE_MS = 1000;
const STALE = { stale: true };

/** What this node remembers of an endpoint. It only saves looking, and is made again after a start. */
interface Lane extends Subject {
  /** The outcome of the last look, unless the endpoint has changed since. */
  idle?: Idle;
  changed: boolean;
  hasNews: boolean;
  /** A monotonic time. */
  notBefore: number;
  /** A round that was sent, and that the store has not taken yet. */
  unrecorded?: Report;
}

/** Starts a round for each endpoint that may have work, and waits for none of them. */
@Injectable()
export class Dispatcher implements OnModuleDestroy {
  private readonly lanes = new Map<string, Lane>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly rounds = new FairShare(MAX_ROUNDS_AT_ONCE);
  private readonly begun = new AbortController();
  private readonly forced = new AbortController();
  private endpointsSeen: Position | undefined;
  private feedSeen: Position | undefined;
  private fault: Error | undefined;

  constructor(
    private readonly courier: Courier,
    private readonly feed: Feed,
    private readonly readModels: ReadModels,
    private readonly clock: Clock,
    background: Background,
  ) {
    setMaxListeners(0, this.forced.signal);
    background.tasks.push(
      { name: 'webhook_dispatch', restMs: TICK_MS, step: () => this.tick() },
      // The worker logs a task's failure and rests that task, which must not be the one above.
      { name: 'webhook_rounds', restMs: AFTER_FAULT_MS, step: async () => this.throwFault() },
    );
  }

  /** The stores are still open, so what has been delivered is recorded and not sent again. */
  async onModuleDestroy(): Promise<void> {
    this.begun.abort();
    const timer = setTimeout(() => this.forced.abort(), SHUTDOWN_GRACE_MS);
    await Promise.all(this.running.values());
    clearTimeout(timer);
  }

  private async tick(): Promise<boolean> {
    await this.noteChanges();
    await this.noteNews();
    for (const lane of [...this.lanes.values()].filter((each) => this.isReady(each))) {
      if (this.begun.signal.aborted) break;
      const { endpoint, member } = lane;
      if (!this.rounds.take(member)) continue;
      // It goes to the back, so that all get a turn where there is no room for all at once.
      this.lanes.delete(endpoint);
      this.lanes.set(endpoint, lane);
      this.running.set(
        endpoint,
        this.serve(lane).finally(() => {
          this.running.delete(endpoint);
          this.rounds.release(member);
        }),
      );
    }
    return false;
  }

  private async noteChanges(): Promise<void> {
    const upTo = await this.readModels.reach(webhookEndpoints, STALE);
    if (upTo === this.endpointsSeen) return;
    const walk = { index: 'bySequence', above: this.endpointsSeen, upTo };
    const changes = await this.readModels.all(webhookEndpoints, walk, STALE);
    for await (const { member, endpoint, removed } of changes) {
      const lane = this.lanes.get(endpoint);
      if (removed) this.lanes.delete(endpoint);
      else if (lane) lane.changed = true;
      else
        this.lanes.set(endpoint, { member, endpoint, changed: true, hasNews: false, notBefore: 0 });
    }
    this.endpointsSeen = upTo;
  }

  private async noteNews(): Promise<void> {
    if (this.lanes.size === 0) return;
    const upTo = await this.feed.reach(STALE);
    if (upTo === this.feedSeen) return;
    const members =
      this.feedSeen === undefined
        ? undefined
        : await this.feed.membersWithNews(this.feedSeen, upTo, MAX_NEWS);
    for (const lane of this.lanes.values()) lane.hasNews ||= members?.has(lane.member) ?? true;
    this.feedSeen = upTo;
  }

  private isReady({ endpoint, idle, changed, hasNews, notBefore }: Lane): boolean {
    if (this.running.has(endpoint) || performance.now() < notBefore) return false;
    const now = this.clock.now();
    return changed || !idle || now >= idle.dueAt || (hasNews && now >= idle.restsUntil);
  }

  private async serve(lane: Lane): Promise<void> {
    // Cleared first, so that whatever comes during the round brings another.
    lane.changed = lane.hasNews = false;
    lane.idle = undefined;
    try {
      const shutdown = { begun: this.begun.signal, forced: this.forced.signal };
      const outcome = lane.unrecorded ?? (await this.courier.deliver(lane, shutdown));
      if (!('results' in outcome)) {
        lane.idle = outcome;
        return;
      }
      lane.unrecorded = outcome;
      await this.courier.record(outcome);
      lane.unrecorded = undefined;
      const { results } = outcome;
      if (results.length < ROUND_SIZE && results.every(isAccepted))
        lane.notBefore = performance.now() + GATHER_MS;
    } catch (cause) {
      this.fault = new Error(`Endpoint ${lane.endpoint}: ${messageOf(cause)}`, { cause });
      lane.notBefore = performance.now() + AFTER_FAULT_MS;
    }
  }

  private throwFault(): boolean {
    const { fault } = this;
    this.fault = undefined;
    if (fault) throw fault;
    return false;
  }
}
