import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Nothing, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { BuyTokens, DecidePurchase, SetToken } from './tokens.commands.js';
import { GetToken, GetTokenReport, ListTokenPurchases, QuoteTokens } from './tokens.queries.js';
import {
  PurchaseRequest,
  TokenBody,
  TokenPurchaseReply,
  TokenPurchasesQuery,
  TokenQuoteReply,
  TokenQuoteRequest,
  TokenReportReply,
  TokenTermsRequest,
} from './tokens.shapes.js';

@ApiTags('The shop: tokens')
@Controller()
export class TokensController extends BusController {
  @Route('POST /v1/currencies', {
    summary: "Define a token of the vendor's own",
    callers: ['seller'],
    reply: TokenBody,
    creates: true,
  })
  defineToken(@Caller() context: MemberContext, @Body() request: TokenBody) {
    return this.commands.execute(new SetToken(context, request, 'define'));
  }

  @Route('PUT /v1/currencies/:code', {
    summary: "Replace a token's terms, for purchases, accounts and auctions to come",
    callers: ['seller'],
    reply: TokenBody,
  })
  changeToken(
    @Caller() context: MemberContext,
    @Param('code') code: string,
    @Body() terms: TokenTermsRequest,
  ) {
    return this.commands.execute(new SetToken(context, { ...terms, code }, 'change'));
  }

  @Route('GET /v1/currencies/:code', {
    summary: 'Get a token',
    callers: ['seller'],
    reply: TokenBody,
  })
  getToken(
    @Caller() context: MemberContext,
    @Param('code') code: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetToken(context, code));
  }

  @Route('GET /v1/currencies/:code/report', {
    summary: 'Tokens issued, spent and outstanding',
    callers: ['seller'],
    reply: TokenReportReply,
  })
  getTokenReport(
    @Caller() context: MemberContext,
    @Param('code') code: string,
    @Query() query: FreshnessQuery,
  ) {
    return this.queries.execute(new GetTokenReport(context, code, query));
  }

  @Route('POST /v1/token-quotes', {
    summary: 'What some tokens would cost this customer in cash',
    callers: ['seller'],
    reply: TokenQuoteReply,
  })
  quoteTokens(@Caller() context: MemberContext, @Body() request: TokenQuoteRequest) {
    return this.queries.execute(new QuoteTokens(context, request));
  }

  @Route('POST /v1/token-purchases', {
    summary: 'Record a purchase of tokens, paid or pending',
    callers: ['seller'],
    reply: TokenPurchaseReply,
    creates: true,
  })
  buyTokens(@Caller() context: MemberContext, @Body() request: PurchaseRequest) {
    return this.commands.execute(new BuyTokens(context, request));
  }

  @Route('GET /v1/token-purchases', {
    summary: 'List the purchases of tokens',
    callers: ['seller'],
    reply: ListOf(TokenPurchaseReply),
  })
  listTokenPurchases(@Caller() context: MemberContext, @Query() query: TokenPurchasesQuery) {
    return this.queries.execute(new ListTokenPurchases(context, query));
  }

  @Route('POST /v1/token-purchases/:id/confirmation', {
    summary: 'A pending payment has cleared',
    callers: ['seller'],
    reply: TokenPurchaseReply,
  })
  confirmTokenPurchase(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() _: Nothing,
  ) {
    return this.commands.execute(new DecidePurchase(context, { id, status: 'confirmed' }));
  }

  @Route('POST /v1/token-purchases/:id/rejection', {
    summary: 'A pending payment has failed',
    callers: ['seller'],
    reply: TokenPurchaseReply,
  })
  rejectTokenPurchase(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() _: Nothing,
  ) {
    return this.commands.execute(new DecidePurchase(context, { id, status: 'rejected' }));
  }
}
