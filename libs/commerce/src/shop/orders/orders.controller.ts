import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { PlaceOrder, UseEntitlement } from './orders.commands.js';
import {
  GetEntitlement,
  GetPublicKey,
  ListEntitlements,
  ListOrders,
  QuoteOrder,
} from './orders.queries.js';
import {
  ByAccountQuery,
  EntitlementReply,
  OrderReply,
  OrderRequest,
  OrderSummaryReply,
  PublicKeyReply,
  QuoteReply,
  QuoteRequest,
  UseRequest,
} from './orders.shapes.js';

@ApiTags('The shop: orders')
@Controller()
export class OrdersController extends BusController {
  @Route('POST /v1/quotes', {
    summary: 'The tokens that an order needs, and any shortfall',
    callers: ['seller'],
    reply: QuoteReply,
  })
  quoteOrder(@Caller() context: MemberContext, @Body() request: QuoteRequest) {
    return this.queries.execute(new QuoteOrder(context, request));
  }

  @Route('POST /v1/orders', {
    summary: 'Buy, rent, extend or convert, all or nothing',
    callers: ['seller'],
    reply: OrderReply,
    creates: true,
  })
  placeOrder(@Caller() context: MemberContext, @Body() request: OrderRequest) {
    return this.commands.execute(new PlaceOrder(context, request));
  }

  @Route('GET /v1/orders', {
    summary: "List the vendor's orders",
    callers: ['seller'],
    reply: ListOf(OrderSummaryReply),
  })
  listOrders(@Caller() context: MemberContext, @Query() query: ByAccountQuery) {
    return this.queries.execute(new ListOrders(context, query));
  }

  @Route('GET /v1/entitlements', {
    summary: 'List entitlements, with their present codes',
    callers: ['seller'],
    reply: ListOf(EntitlementReply),
  })
  listEntitlements(@Caller() context: MemberContext, @Query() query: ByAccountQuery) {
    return this.queries.execute(new ListEntitlements(context, query));
  }

  @Route('GET /v1/entitlements/:id', {
    summary: 'Get an entitlement, with its present code',
    callers: ['seller'],
    reply: EntitlementReply,
  })
  getEntitlement(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetEntitlement(context, id));
  }

  @Route('POST /v1/entitlements/:id/uses', {
    summary: 'Count uses or tasks',
    callers: ['seller'],
    reply: EntitlementReply,
    creates: true,
  })
  useEntitlement(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() { quantity }: UseRequest,
  ) {
    return this.commands.execute(new UseEntitlement(context, { id, quantity }));
  }

  @Route('GET /v1/vendors/:id/public-key', {
    summary: "The key that verifies a vendor's authorization codes",
    callers: ['anyone'],
    reply: PublicKeyReply,
  })
  getPublicKey(@Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetPublicKey(id));
  }
}
