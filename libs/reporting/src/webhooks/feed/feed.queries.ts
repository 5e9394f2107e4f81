import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, invalidField, memberInView, problem } from '#kernel/ledger';
import { DEFAULT_PAGE_SIZE } from '#kernel/projections';
import { Feed } from './feed.js';
import { publicEvent } from './feed.projection.js';
import type { FeedEventReply, FeedOwnerQuery, FeedQuery, FeedReply } from './feed.shapes.js';

/** The cursor of a reader who has seen nothing yet. */
const START = 'start';

export const eventNotFound = problem('event_not_found', 404, 'The feed has no such event.');
const badCursor = invalidField('cursor', "must be an earlier page's, or an event of this feed");

const ownerOf = (context: Context, { member }: FeedOwnerQuery): string =>
  memberInView(context, member) ?? fail(invalidField('member', 'is required'));

export class ReadFeed extends Query<FeedReply> {
  constructor(
    readonly context: Context,
    readonly query: FeedQuery,
  ) {
    super();
  }
}

/** A cursor is an event's id and not its position, so it outlasts a move to another store. */
@QueryHandler(ReadFeed)
export class ReadFeedHandler implements IQueryHandler<ReadFeed> {
  constructor(private readonly feed: Feed) {}

  async execute({ context, query }: ReadFeed): Promise<FeedReply> {
    const { cursor: seen = START, limit = DEFAULT_PAGE_SIZE } = query;
    const member = ownerOf(context, query);
    const last =
      seen === START ? undefined : ((await this.feed.find(member, seen)) ?? fail(badCursor));
    const types = new Set(query.type?.split(',') ?? [undefined]);
    const strands = Array.from(types, (type) => ({ type, above: last?.sequence }));

    const found = await this.feed.read(member, strands, await this.feed.reach(query), limit + 1);
    const items = found.slice(0, limit).map(publicEvent);
    const cursor = items.at(-1)?.id ?? seen;
    return { items, cursor, next: found.length > limit ? cursor : undefined };
  }
}

export class GetFeedEvent extends Query<FeedEventReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly query: FeedOwnerQuery,
  ) {
    super();
  }
}

@QueryHandler(GetFeedEvent)
export class GetFeedEventHandler implements IQueryHandler<GetFeedEvent> {
  constructor(private readonly feed: Feed) {}

  async execute({ context, id, query }: GetFeedEvent): Promise<FeedEventReply> {
    const event = await this.feed.find(ownerOf(context, query), id, query);
    return publicEvent(event ?? fail(eventNotFound));
  }
}
