import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { QueryEndpoint } from '#api/http';
import { type Context, fail } from '#kernel/ledger';
import { eventNotFound, Feed, ownerOf } from './feed.js';
import { publicEvent } from './feed.projection.js';
import { FeedEventReply, FeedOwnerQuery } from './feed.shapes.js';

export class GetFeedEvent extends IntersectionType(Query<FeedEventReply>, FeedOwnerQuery) {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetFeedEvent, 'GET /v1/feed/:id', {
  summary: "Get one of a member's events",
  callers: ['member', 'operator'],
  reply: FeedEventReply,
})
export class GetFeedEventHandler implements IQueryHandler<GetFeedEvent> {
  constructor(private readonly feed: Feed) {}

  async execute({ context, id, ...query }: GetFeedEvent): Promise<FeedEventReply> {
    const event = await this.feed.find(ownerOf(context, query), id, query);
    return publicEvent(event ?? fail(eventNotFound));
  }
}
