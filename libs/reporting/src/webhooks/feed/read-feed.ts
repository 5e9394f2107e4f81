import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { checks, Count, Field, NestedList, OPTIONAL, QueryEndpoint, Text } from '#api/http';
import { type Context, fail, invalidField } from '#kernel/ledger';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '#kernel/projections';
import { EventTypes } from './event-types.js';
import { Feed, ownerOf } from './feed.js';
import { publicEvent } from './feed.projection.js';
import { FeedEventReply, FeedOwnerQuery } from './feed.shapes.js';

/** The cursor of a reader who has seen nothing yet. */
const START = 'start';
const badCursor = invalidField('cursor', "must be an earlier page's, or an event of this feed");

export class FeedReply {
  @NestedList('Oldest first', FeedEventReply) items!: FeedEventReply[];
  @Text('Keep it, and poll from it. It never lapses.') cursor!: string;
  @Text('The same, but only where there are more already', OPTIONAL) next?: string;
}

export class ReadFeed extends IntersectionType(Query<FeedReply>, FeedOwnerQuery) {
  context!: Context;
  @Text("An earlier page's `cursor`, or the id of any event of this feed", OPTIONAL)
  cursor?: string;
  @Count('Events on a page; 100 where absent', { min: 1, max: MAX_PAGE_SIZE, optional: true })
  limit?: number;
  @Field(
    'Only events of these types, separated by commas',
    checks.anyText,
    { type: 'string', example: 'charge.created,statement.issued' },
    OPTIONAL,
  )
  type?: string;
}

/** A cursor is an event's id and not its position, so it outlasts a move to another store. */
@QueryEndpoint(ReadFeed, 'GET /v1/feed', {
  summary: "Page through a member's events, or poll for new ones",
  callers: ['member', 'operator'],
  reply: FeedReply,
})
export class ReadFeedHandler implements IQueryHandler<ReadFeed> {
  constructor(
    private readonly feed: Feed,
    private readonly eventTypes: EventTypes,
  ) {}

  async execute({ context, ...query }: ReadFeed): Promise<FeedReply> {
    this.eventTypes.require(query.type?.split(','), () => 'type');
    const { cursor: seen = START, limit = DEFAULT_PAGE_SIZE } = query;
    const member = ownerOf(context, query);
    const last =
      seen === START ? undefined : ((await this.feed.find(member, seen)) ?? fail(badCursor));
    const types = new Set(query.type?.split(',') ?? [undefined]);
    const filters = Array.from(types, (type) => ({ type, above: last?.sequence }));

    const found = await this.feed.read(member, filters, await this.feed.reach(query), limit + 1);
    const items = found.slice(0, limit).map(publicEvent);
    const cursor = items.at(-1)?.id ?? seen;
    return { items, cursor, next: found.length > limit ? cursor : undefined };
  }
}
