import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { RemoveContent, SetContent } from './contents.commands.js';
import { GetContent, GetPrice, ListReferrals, SearchContents } from './contents.queries.js';
import {
  ContentReply,
  ContentRequest,
  ContentsQuery,
  CountedContentReply,
  PriceReply,
  ReferralReply,
  ReferralsQuery,
} from './contents.shapes.js';

@ApiTags('Selling content')
@Controller()
export class ContentsController extends BusController {
  @Route('POST /v1/contents', {
    summary: 'Register a content with the gateway',
    callers: ['seller'],
    reply: ContentReply,
    creates: true,
  })
  registerContent(@Caller() context: MemberContext, @Body() request: ContentRequest) {
    return this.commands.execute(new SetContent(context, request));
  }

  @Route('GET /v1/contents', {
    summary: "List or search the seller's contents",
    callers: ['seller'],
    reply: ListOf(CountedContentReply),
  })
  searchContents(@Caller() context: MemberContext, @Query() query: ContentsQuery) {
    return this.queries.execute(new SearchContents(context, query));
  }

  @Route('GET /v1/contents/:id', {
    summary: 'Get a content and its access count',
    callers: ['seller'],
    reply: CountedContentReply,
  })
  getContent(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() query: FreshnessQuery,
  ) {
    return this.queries.execute(new GetContent(context, id, query));
  }

  @Route('PUT /v1/contents/:id', {
    summary: 'Replace a registration. Its link and its count stay.',
    callers: ['seller'],
    reply: ContentReply,
  })
  changeContent(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: ContentRequest,
  ) {
    return this.commands.execute(new SetContent(context, request, id));
  }

  @Route('DELETE /v1/contents/:id', {
    summary: 'Remove a content, and erase its secret headers',
    callers: ['seller'],
  })
  removeContent(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new RemoveContent(context, id));
  }

  @Route('GET /v1/contents/:id/price', {
    summary: 'Ask the price of a content',
    callers: ['anyone'],
    reply: PriceReply,
  })
  getPrice(@Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetPrice(id));
  }

  @Route('GET /v1/referrals', {
    summary: 'Count redirects by the member who referred',
    callers: ['member'],
    reply: ListOf(ReferralReply),
  })
  listReferrals(@Caller() context: MemberContext, @Query() query: ReferralsQuery) {
    return this.queries.execute(new ListReferrals(context, query));
  }
}
