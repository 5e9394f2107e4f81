import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, FreshnessQuery, ListOf, Nothing, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { RelayingController } from '#payments/charges';
import { MoveDispute, OpenDispute, RefundCharge } from './refunds.commands.js';
import { GetDispute, ListDisputes, ListRefunds } from './refunds.queries.js';
import {
  DecisionRequest,
  DisputeReply,
  DisputeRequest,
  DisputesQuery,
  NoteRequest,
  RefundReply,
  RefundRequest,
} from './refunds.shapes.js';

@ApiTags('Refunds and disputes')
@Controller()
export class RefundsController extends RelayingController {
  @Route('POST /v1/charges/:id/refunds', {
    summary: 'Refund a charge, in whole or part',
    callers: ['seller'],
    reply: RefundReply,
    creates: true,
  })
  refundCharge(
    @Caller() context: MemberContext,
    @Param('id') charge: string,
    @Body() request: RefundRequest,
  ) {
    const wanted = { ...request, charge };
    return this.relay.or('refund', context, wanted, () =>
      this.commands.execute(new RefundCharge(context, wanted)),
    );
  }

  @Route('GET /v1/charges/:id/refunds', {
    summary: "List a charge's refunds",
    callers: ['member', 'operator'],
    reply: ListOf(RefundReply),
  })
  listRefunds(@Caller() context: Context, @Param('id') charge: string, @Query() query: PageQuery) {
    return this.queries.execute(new ListRefunds(context, charge, query));
  }

  @Route('POST /v1/charges/:id/disputes', {
    summary: "Dispute a customer's charge",
    callers: ['home'],
    reply: DisputeReply,
    creates: true,
  })
  openDispute(
    @Caller() context: MemberContext,
    @Param('id') charge: string,
    @Body() request: DisputeRequest,
  ) {
    return this.commands.execute(new OpenDispute(context, { ...request, charge }));
  }

  @Route('GET /v1/disputes', {
    summary: 'List disputes, oldest first',
    callers: ['member', 'operator'],
    reply: ListOf(DisputeReply),
  })
  listDisputes(@Caller() context: Context, @Query() query: DisputesQuery) {
    return this.queries.execute(new ListDisputes(context, query));
  }

  @Route('GET /v1/disputes/:id', {
    summary: 'Get a dispute',
    callers: ['member', 'operator'],
    reply: DisputeReply,
  })
  getDispute(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetDispute(context, id));
  }

  @Route('POST /v1/disputes/:id/acceptance', {
    summary: 'Accept a dispute, and refund it',
    callers: ['seller'],
    reply: DisputeReply,
  })
  acceptDispute(@Caller() context: Context, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'accepted' }));
  }

  @Route('POST /v1/disputes/:id/contest', {
    summary: 'Contest a dispute, for the operator to decide',
    callers: ['seller'],
    reply: DisputeReply,
  })
  contestDispute(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() { note }: NoteRequest,
  ) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'contested', note }));
  }

  @Route('POST /v1/disputes/:id/withdrawal', {
    summary: 'Withdraw a dispute',
    callers: ['home'],
    reply: DisputeReply,
  })
  withdrawDispute(@Caller() context: Context, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'withdrawn' }));
  }

  @Route('POST /v1/disputes/:id/decision', {
    summary: 'Decide a dispute, for good',
    callers: ['operator'],
    reply: DisputeReply,
  })
  decideDispute(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() { outcome, ...terms }: DecisionRequest,
  ) {
    return this.commands.execute(new MoveDispute(context, { ...terms, id, status: outcome }));
  }
}
