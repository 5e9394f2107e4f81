import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { GetFeedEvent, ReadFeed } from './feed.queries.js';
import { FeedEventReply, FeedOwnerQuery, FeedQuery, FeedReply } from './feed.shapes.js';

@ApiTags('Feed')
@Controller()
export class FeedController extends BusController {
  @Route('GET /v1/feed', {
    summary: "Page through a member's events, or poll for new ones",
    callers: ['member', 'operator'],
    reply: FeedReply,
  })
  readFeed(@Caller() context: Context, @Query() query: FeedQuery) {
    return this.queries.execute(new ReadFeed(context, query));
  }

  @Route('GET /v1/feed/:id', {
    summary: "Get one of a member's events",
    callers: ['member', 'operator'],
    reply: FeedEventReply,
  })
  getFeedEvent(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: FeedOwnerQuery,
  ) {
    return this.queries.execute(new GetFeedEvent(context, id, query));
  }
}
