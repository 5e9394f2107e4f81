import { Injectable } from '@nestjs/common';
import { type Context, fail, invalidField, memberInView, problem } from '#kernel/ledger';
import { type Freshness, ReadModels } from '#kernel/projections';
import type { Position } from '#stores/events';
import { type FeedDocument, feedEvents } from './feed.projection.js';
import { FeedOwnerQuery } from './feed.shapes.js';

const EVENT_ID = /^evt_[0-9a-f]{32}$/;
const STALE = { stale: true };

/** The events of one type, or of all, after a position. */
export interface FeedFilter {
  readonly type?: string;
  readonly above?: Position;
}

/** Reads members' feeds, for their queries and their webhooks alike. */
@Injectable()
export class Feed {
  constructor(private readonly readModels: ReadModels) {}

  /**
   * How far it is safe to read. The projection's writes are not atomic, so beyond its checkpoint a
   * later event may be there before an earlier one, which a reader who moved on would never see.
   */
  reach(freshness: Freshness): Promise<Position> {
    return this.readModels.reach(feedEvents, freshness);
  }

  /** It waits for the projection only before it says that the member has no such event. */
  async find(
    member: string,
    id: string,
    freshness: Freshness = {},
  ): Promise<FeedDocument | undefined> {
    if (!EVENT_ID.test(id)) return undefined;
    const event =
      (await this.readModels.get(feedEvents, id, STALE)) ??
      (await this.readModels.get(feedEvents, id, freshness));
    return event?.member === member ? event : undefined;
  }

  /** The first events of these strands together, in the log's order. `upTo` is within the reach. */
  async read(
    member: string,
    filters: readonly FeedFilter[],
    upTo: Position,
    limit: number,
  ): Promise<FeedDocument[]> {
    let events: FeedDocument[] = [];
    for (const { type, above } of limit > 0 ? filters : []) {
      const range =
        type === undefined
          ? { index: 'byMember', equal: [member] }
          : { index: 'byType', equal: [member, type] };
      const bounds = { above, upTo: events[limit - 1]?.sequence ?? upTo };
      const { items } = await this.readModels.page(
        feedEvents,
        { ...range, ...bounds },
        { limit, ...STALE },
      );
      const distinct = new Map([...events, ...items].map((event) => [event.id, event]));
      events = [...distinct.values()].sort((a, b) => a.sequence - b.sequence).slice(0, limit);
    }
    return events;
  }

  /** The members with events between two positions. Nothing, where there are too many to look at. */
  async membersWithNews(
    above: Position,
    upTo: Position,
    limit: number,
  ): Promise<Set<string> | undefined> {
    const range = { index: 'bySequence', above, upTo };
    const { items, next } = await this.readModels.page(feedEvents, range, { limit, ...STALE });
    return next === undefined ? new Set(items.map(({ member }) => member)) : undefined;
  }
}

export const eventNotFound = problem('event_not_found', 404, 'The feed has no such event.');

export const ownerOf = (context: Context, { member }: FeedOwnerQuery): string =>
  memberInView(context, member) ?? fail(invalidField('member', 'is required'));
