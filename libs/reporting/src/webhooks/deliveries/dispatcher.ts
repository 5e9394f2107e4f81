import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Clock, FairShare } from '#kernel/ledger';
import { ReadModels, type Task, type TaskSource } from '#kernel/projections';
import { messageOf } from '#stores/drivers';
import type { Position } from '#stores/events';
import { type EndpointId, isAccepted } from '../endpoints/endpoint.js';
import { webhookEndpoints } from '../endpoints/endpoints.projection.js';
import { Feed } from '../feed/feed.js';
import { ROUND_SIZE, type RoundResult } from './round.js';
import { type Idle, WebhookSender } from './webhook-sender.js';

const TICK_MS = 100;
const MAX_ROUNDS_AT_ONCE = 250;
const MAX_NEWS = 1000;
/** After a round that was not full, events gather for this long, to share the next round's record. */
const GATHER_MS = 1000;
const AFTER_FAULT_MS = 1000;
const SHUTDOWN_GRACE_MS = 1000;
const STALE = { stale: true };

/** What this node remembers of an endpoint. It only saves looking, and is made again after a start. */
interface EndpointState extends EndpointId {
  /** The outcome of the last look, unless the endpoint has changed since. */
  idle?: Idle;
  changed: boolean;
  hasNews: boolean;
  /** A monotonic time. */
  notBefore: number;
  /** A round that was sent, and that the store has not taken yet. */
  unrecorded?: RoundResult;
}

/** Starts a round for each endpoint that may have work, and waits for none of them. */
@Injectable()
export class Dispatcher implements TaskSource, OnModuleDestroy {
  private readonly states = new Map<string, EndpointState>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly rounds = new FairShare(MAX_ROUNDS_AT_ONCE);
  private readonly begun = new AbortController();
  private readonly forced = new AbortController();
  private endpointsSeen: Position | undefined;
  private feedSeen: Position | undefined;
  private fault: Error | undefined;

  constructor(
    private readonly sender: WebhookSender,
    private readonly feed: Feed,
    private readonly readModels: ReadModels,
    private readonly clock: Clock,
  ) {
    setMaxListeners(0, this.forced.signal);
  }

  tasks(): Task[] {
    return [
      { name: 'webhook_dispatch', restMs: TICK_MS, step: () => this.tick() },
      // The worker logs a task's failure and rests that task, which must not be the one above.
      { name: 'webhook_rounds', restMs: AFTER_FAULT_MS, step: async () => this.throwFault() },
    ];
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
    for (const state of [...this.states.values()].filter((each) => this.isReady(each))) {
      if (this.begun.signal.aborted) break;
      const { endpoint, member } = state;
      if (!this.rounds.take(member)) continue;
      // It goes to the back, so that all get a turn where there is no room for all at once.
      this.states.delete(endpoint);
      this.states.set(endpoint, state);
      this.running.set(
        endpoint,
        this.serve(state).finally(() => {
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
    const range = { index: 'bySequence', above: this.endpointsSeen, upTo };
    const changes = await this.readModels.all(webhookEndpoints, range, STALE);
    for await (const { member, endpoint, removed } of changes) {
      const state = this.states.get(endpoint);
      if (removed) this.states.delete(endpoint);
      else if (state) state.changed = true;
      else
        this.states.set(endpoint, {
          member,
          endpoint,
          changed: true,
          hasNews: false,
          notBefore: 0,
        });
    }
    this.endpointsSeen = upTo;
  }

  private async noteNews(): Promise<void> {
    if (this.states.size === 0) return;
    const upTo = await this.feed.reach(STALE);
    if (upTo === this.feedSeen) return;
    const members =
      this.feedSeen === undefined
        ? undefined
        : await this.feed.membersWithNews(this.feedSeen, upTo, MAX_NEWS);
    for (const state of this.states.values()) state.hasNews ||= members?.has(state.member) ?? true;
    this.feedSeen = upTo;
  }

  private isReady({ endpoint, idle, changed, hasNews, notBefore }: EndpointState): boolean {
    if (this.running.has(endpoint) || performance.now() < notBefore) return false;
    const now = this.clock.now();
    return changed || !idle || now >= idle.dueAt || (hasNews && now >= idle.restsUntil);
  }

  private async serve(state: EndpointState): Promise<void> {
    // Cleared first, so that whatever comes during the round brings another.
    state.changed = state.hasNews = false;
    state.idle = undefined;
    try {
      const shutdown = { begun: this.begun.signal, forced: this.forced.signal };
      const outcome = state.unrecorded ?? (await this.sender.deliver(state, shutdown));
      if (!('results' in outcome)) {
        state.idle = outcome;
        return;
      }
      state.unrecorded = outcome;
      await this.sender.record(outcome);
      state.unrecorded = undefined;
      const { results } = outcome;
      if (results.length < ROUND_SIZE && results.every(isAccepted))
        state.notBefore = performance.now() + GATHER_MS;
    } catch (cause) {
      this.fault = new Error(`Endpoint ${state.endpoint}: ${messageOf(cause)}`, { cause });
      state.notBefore = performance.now() + AFTER_FAULT_MS;
    }
  }

  private throwFault(): boolean {
    const { fault } = this;
    this.fault = undefined;
    if (fault) throw fault;
    return false;
  }
}
