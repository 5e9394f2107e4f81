import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import {
  SetMemberBank,
  SetMinimumPayout,
  SetOperatorBank,
  SetPaymentSchedule,
} from './terms.commands.js';
import { GetBank, GetPaymentSchedule, ListMinimumPayouts } from './terms.queries.js';
import {
  BankReply,
  MemberBankRequest,
  MinimumPath,
  MinimumReply,
  MinimumRequest,
  OperatorBankRequest,
  ScheduleBody,
} from './terms.shapes.js';

@ApiTags('Payouts: banks and terms')
@Controller()
export class PayoutTermsController extends BusController {
  @Route('PUT /v1/operator/bank', {
    summary: "Replace the operator's bank details",
    callers: ['operator'],
    reply: BankReply,
  })
  setOperatorBank(@Caller() context: Context, @Body() request: OperatorBankRequest) {
    return this.commands.execute(new SetOperatorBank(context, request));
  }

  @Route('GET /v1/operator/bank', {
    summary: "Get the operator's bank details, masked",
    callers: ['operator'],
    reply: BankReply,
  })
  getOperatorBank(@Caller() context: Context, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetBank(context));
  }

  // Not for the member itself: a stolen API key must not be enough to redirect its money.
  @Route('PUT /v1/members/:id/bank', {
    summary: "Replace a member's bank details",
    callers: ['operator'],
    reply: BankReply,
  })
  setMemberBank(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() request: MemberBankRequest,
  ) {
    return this.commands.execute(new SetMemberBank(context, id, request));
  }

  @Route('GET /v1/members/:id/bank', {
    summary: "Get a member's bank details, masked",
    callers: ['operator', 'member'],
    reply: BankReply,
  })
  getMemberBank(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetBank(context, id));
  }

  @Route('DELETE /v1/members/:id/bank', {
    summary: "Remove a member's bank details, so that later runs leave it unpaid",
    callers: ['operator'],
  })
  removeMemberBank(@Caller() context: Context, @Param('id') id: string) {
    return this.commands.execute(new SetMemberBank(context, id));
  }

  @Route('PUT /v1/members/:id/minimum-payouts/:currency', {
    summary: "Set a member's minimum payout in a currency",
    callers: ['operator', 'member'],
    reply: MinimumReply,
  })
  setMinimumPayout(
    @Caller() context: Context,
    @Param() { id: member, currency }: MinimumPath,
    @Body() { amount }: MinimumRequest,
  ) {
    return this.commands.execute(new SetMinimumPayout(context, { member, currency, amount }));
  }

  @Route('GET /v1/members/:id/minimum-payouts', {
    summary: "List a member's minimum payouts",
    callers: ['operator', 'member'],
    reply: ListOf(MinimumReply),
  })
  listMinimumPayouts(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: PageQuery,
  ) {
    return this.queries.execute(new ListMinimumPayouts(context, id, query));
  }

  @Route('PUT /v1/payment-schedule', {
    summary: 'Say whether a payment run follows each settlement',
    callers: ['operator'],
    reply: ScheduleBody,
  })
  setPaymentSchedule(@Caller() context: Context, @Body() request: ScheduleBody) {
    return this.commands.execute(new SetPaymentSchedule(context, request));
  }

  @Route('GET /v1/payment-schedule', {
    summary: 'Get that setting',
    callers: ['operator', 'member'],
    reply: ScheduleBody,
  })
  getPaymentSchedule(@Query() _: FreshnessQuery) {
    return this.queries.execute(new GetPaymentSchedule());
  }
}
