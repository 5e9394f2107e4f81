import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { CancelAuction, ListItem, PlaceBid } from './auctions.commands.js';
import { GetAuction, ListAuctions } from './auctions.queries.js';
import {
  AuctionReply,
  AuctionsQuery,
  BidReply,
  BidRequest,
  ListingRequest,
} from './auctions.shapes.js';

@ApiTags('The shop: auctions')
@Controller()
export class AuctionsController extends BusController {
  @Route('POST /v1/auctions', {
    summary: "List a customer's item",
    callers: ['seller'],
    reply: AuctionReply,
    creates: true,
  })
  openAuction(@Caller() context: MemberContext, @Body() request: ListingRequest) {
    return this.commands.execute(new ListItem(context, request));
  }

  @Route('GET /v1/auctions', {
    summary: "List the vendor's auctions",
    callers: ['seller'],
    reply: ListOf(AuctionReply),
  })
  listAuctions(@Caller() context: MemberContext, @Query() query: AuctionsQuery) {
    return this.queries.execute(new ListAuctions(context, query));
  }

  @Route('GET /v1/auctions/:id', {
    summary: 'Get an auction',
    callers: ['seller'],
    reply: AuctionReply,
  })
  getAuction(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetAuction(context, id));
  }

  @Route('DELETE /v1/auctions/:id', {
    summary: 'Cancel an open auction, and free its bid',
    callers: ['seller'],
  })
  cancelAuction(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new CancelAuction(context, id));
  }

  @Route('POST /v1/auctions/:id/bids', {
    summary: 'Bid',
    callers: ['seller'],
    reply: BidReply,
    creates: true,
  })
  placeBid(
    @Caller() context: MemberContext,
    @Param('id') auction: string,
    @Body() request: BidRequest,
  ) {
    return this.commands.execute(new PlaceBid(context, { ...request, auction }));
  }
}
