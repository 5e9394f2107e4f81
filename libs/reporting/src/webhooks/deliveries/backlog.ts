import { Injectable } from '@nestjs/common';
import { Log } from '#kernel/ledger';
import type { Position } from '#stores/events';
import { type Endpoint, EVERY_TYPE, type Place, placeOf } from '../endpoints/endpoint.js';
import { webhooksStream } from '../endpoints/endpoints.slice.js';
import { Feed } from '../feed/feed.js';
import type { FeedDocument } from '../feed/feed.projection.js';
import type { Plan, Result } from './round.js';

export interface Job extends Pick<Result, 'event' | 'type' | 'fresh' | 'replayed'> {
  /** Absent for a retry of an event that this release no longer publishes. */
  readonly document?: FeedDocument;
}

export interface Batch {
  readonly jobs: readonly Job[];
  /** The span that is being replayed has nothing beyond these. */
  readonly endsReplay: boolean;
}

/** Finds what an endpoint is owed. The feed is the queue, so nothing is copied for an endpoint. */
@Injectable()
export class Backlog {
  constructor(
    private readonly feed: Feed,
    private readonly log: Log,
  ) {}

  /** Retries, then new events, and a replay in the room that they leave. */
  async take(endpoint: Endpoint, { retries, room }: Plan): Promise<Batch> {
    const jobs: Job[] = await Promise.all(
      retries.map(async (retry) => ({
        ...retry,
        document: await this.feed.find(endpoint.member, retry.event),
      })),
    );
    if (room === 0) return { jobs, endsReplay: false };

    const reach = await this.feed.reach({ stale: true });
    const fresh = await this.fresh(endpoint, reach, room);
    const replay = await this.replayed(endpoint, reach, room - fresh.length);
    return {
      jobs: [
        ...jobs,
        ...fresh.map((document) => ({ ...jobFor(document), fresh: placeOf(document) })),
        ...replay.events.map((document) => ({ ...jobFor(document), replayed: placeOf(document) })),
      ],
      endsReplay: replay.ends,
    };
  }

  private async fresh(endpoint: Endpoint, reach: Position, limit: number): Promise<FeedDocument[]> {
    const { member, reached, wantedSince } = endpoint;
    const done = reached ? await this.positionOf(reached) : this.log.start;
    const starts = await this.log.eventsAt(webhooksStream(member), [...wantedSince.values()]);
    const filters = starts.flatMap(({ revision, position }) =>
      [...wantedSince]
        .filter(([, since]) => since === revision)
        .map(([type]) => ({
          type: type === EVERY_TYPE ? undefined : type,
          above: Math.max(done, position),
        })),
    );
    return this.feed.read(member, filters, reach, limit);
  }

  private async replayed(
    { member, types, replay }: Endpoint,
    reach: Position,
    limit: number,
  ): Promise<{ events: FeedDocument[]; ends: boolean }> {
    if (!replay) return { events: [], ends: false };
    const above = replay.reached
      ? await this.positionOf(replay.reached)
      : (await this.positionOf(replay.from)) - 1;
    const end = await this.positionOf(replay.to);
    const filters = (types ?? [undefined]).map((type) => ({ type, above }));
    const found = await this.feed.read(member, filters, Math.min(end, reach), limit + 1);
    // A feed that is being built anew may not have come as far as the span yet.
    return { events: found.slice(0, limit), ends: reach >= end && found.length <= limit };
  }

  private async positionOf({ stream, revision }: Place): Promise<Position> {
    const event = await this.log.eventAt(stream, revision);
    if (!event) throw new Error(`The log lacks event ${revision} of ${stream}`);
    return event.position;
  }
}

const jobFor = (document: FeedDocument): Job => ({
  event: document.id,
  type: document.type,
  document,
});
