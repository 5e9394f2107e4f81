import { Injectable } from '@nestjs/common';
import { Outbound } from '#api/outbound';
import { Clock, type Instant, Ledger, systemContext, timeOf } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { type Endpoint, type EndpointId, isAccepted } from '../endpoints/endpoint.js';
import { endpointsSlice, webhooksStream } from '../endpoints/endpoints.slice.js';
import { publicEvent } from '../feed/feed.projection.js';
import { Backlog, type Job } from './backlog.js';
import { post, type Target } from './post.js';
import {
  type Answer,
  asksForQuiet,
  endRound,
  nextDueAt,
  planRound,
  restsUntil,
  type Result,
  type RoundResult,
} from './round.js';

const REQUESTS_AT_ONCE = 8;
/** No request starts later in a round, so a slow endpoint's progress is recorded too. */
const ROUND_MS = 10_000;
/** Half of the second within which a change must hold on every node. */
const MAX_AGE_MS = 500;

export interface Shutdown {
  /** Start no more requests. */
  readonly begun: AbortSignal;
  /** Break off those under way. */
  readonly forced: AbortSignal;
}

/** When an endpoint with nothing to send is worth another look. */
export interface Idle {
  readonly restsUntil: Instant;
  readonly dueAt: Instant;
}

/** Makes one round for one endpoint. */
@Injectable()
export class WebhookSender {
  constructor(
    private readonly ledger: Ledger,
    private readonly backlog: Backlog,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly clock: Clock,
  ) {}

  /** Sends what is due. It records nothing of that, so a failure to record need not send again. */
  async deliver(
    { member, endpoint: id }: EndpointId,
    shutdown: Shutdown,
  ): Promise<RoundResult | Idle> {
    const now = this.clock.now();
    const endpoint = await this.ledger.readAt(
      webhooksStream(member),
      systemContext(now),
      (stream) => stream.state(endpointsSlice).get(id),
    );
    if (!endpoint) return { restsUntil: Infinity, dueAt: Infinity };

    const { jobs, endsReplay } = await this.backlog.take(endpoint, planRound(endpoint, now));
    if (jobs.length === 0 && !endsReplay) {
      return { restsUntil: restsUntil(endpoint), dueAt: nextDueAt(endpoint, now) };
    }
    const results = await this.sendAll(endpoint, jobs, shutdown);
    return { basis: endpoint, results, replayEnded: endsReplay && results.length === jobs.length };
  }

  async record(report: RoundResult): Promise<void> {
    if (report.results.length === 0 && !report.replayEnded) return;
    const context = systemContext(this.clock.now());
    await this.ledger.ensure(webhooksStream(report.basis.member), context, (stream) =>
      endRound(stream, report, context.now),
    );
  }

  /** The results of the first jobs, with no gap. The others are left for a later round. */
  private async sendAll(
    endpoint: Endpoint,
    jobs: readonly Job[],
    { begun, forced }: Shutdown,
  ): Promise<Result[]> {
    const target = await this.targetOf(endpoint);
    const endsAt = performance.now() + ROUND_MS;
    const results = jobs.map((): Result | undefined => undefined);
    const queue = jobs.entries();
    let quiet = false;

    // A sender stops at its first failure, so an endpoint that is down gets one request from each.
    const sender = async (): Promise<void> => {
      while (await this.isUnchanged(endpoint)) {
        if (quiet || begun.aborted || performance.now() > endsAt) return;
        const next = queue.next();
        if (next.done) return;
        const [index, { document, ...job }] = next.value;
        const now = this.clock.now();
        const answer: Answer =
          target && document
            ? await post(this.outbound, target, publicEvent(document), now, forced)
            : { error: 'unavailable' };
        // What this node broke off is no failure of the endpoint's.
        if (forced.aborted && answer.error) return;
        results[index] = { ...job, ...answer, time: timeOf(now) };
        quiet ||= asksForQuiet(answer);
        if (!isAccepted(answer)) return;
      }
    };
    const senders = await Promise.allSettled(Array.from({ length: REQUESTS_AT_ONCE }, sender));

    const gap = results.indexOf(undefined);
    const fault = senders.find((each) => each.status === 'rejected');
    if (fault && gap === 0) throw fault.reason;
    return results.slice(0, gap < 0 ? undefined : gap) as Result[];
  }

  /** A pause, a new URL or a new secret ends the round. */
  private async isUnchanged({ member, id, edition }: Endpoint): Promise<boolean> {
    const endpoints = await this.ledger.readRecent(
      webhooksStream(member),
      endpointsSlice,
      MAX_AGE_MS,
    );
    return endpoints.get(id)?.edition === edition;
  }

  /** Nothing, where the vault has lost the URL or every secret. */
  private async targetOf({ urlEntry, secrets: entries }: Endpoint): Promise<Target | undefined> {
    const [address, found] = await Promise.all([
      this.vault.get(urlEntry),
      this.vault.getEach(entries.map(({ entry }) => entry)),
    ]);
    const secrets = found.flatMap((each) => each?.secret ?? []);
    return address && secrets.length > 0 ? { url: new URL(address.url), secrets } : undefined;
  }
}
