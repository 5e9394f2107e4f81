import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { ChargeReply } from './charges.shapes.js';
import { CaptureHold, ExtendHold, PlaceHold, ReleaseHold } from './holds.commands.js';
import { GetHold, ListHolds } from './holds.queries.js';
import {
  CaptureRequest,
  ExtensionReply,
  ExtensionRequest,
  HoldReply,
  HoldRequest,
} from './holds.shapes.js';

@ApiTags('Holds')
@Controller()
export class HoldsController extends BusController {
  @Route('POST /v1/holds', {
    summary: 'Reserve a price, to charge it later',
    callers: ['seller'],
    reply: HoldReply,
    creates: true,
  })
  placeHold(@Caller() context: MemberContext, @Body() request: HoldRequest) {
    return this.commands.execute(new PlaceHold(context, request));
  }

  @Route('GET /v1/holds/:id', {
    summary: 'Get a hold',
    callers: ['seller', 'home', 'operator'],
    reply: HoldReply,
  })
  getHold(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetHold(context, id));
  }

  @Route('GET /v1/accounts/:id/holds', {
    summary: "List sellers' open holds on an account",
    callers: ['home', 'operator'],
    reply: ListOf(HoldReply),
  })
  listHolds(@Caller() context: Context, @Param('id') id: string, @Query() paging: PageQuery) {
    return this.queries.execute(new ListHolds(context, id, paging));
  }

  @Route('POST /v1/holds/:id/capture', {
    summary: 'Charge all or part of a hold, and release the rest',
    callers: ['seller'],
    reply: ChargeReply,
    creates: true,
  })
  captureHold(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: CaptureRequest,
  ) {
    return this.commands.execute(new CaptureHold(context, { ...request, id }));
  }

  @Route('POST /v1/holds/:id/extensions', {
    summary: 'Make an open hold last longer',
    callers: ['seller'],
    reply: ExtensionReply,
    creates: true,
  })
  extendHold(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: ExtensionRequest,
  ) {
    return this.commands.execute(new ExtendHold(context, { ...request, id }));
  }

  @Route('DELETE /v1/holds/:id', {
    summary: "Release a hold, as its seller, its customer's home or the operator",
    callers: ['seller', 'home', 'operator'],
  })
  releaseHold(@Caller() context: Context, @Param('id') id: string) {
    return this.commands.execute(new ReleaseHold(context, id));
  }
}
