import { Body, Controller, Param, Query, StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type BankFile, GetBankFile } from '../files/files.queries.js';
import { StartPaymentRun } from './runs.commands.js';
import { GetPaymentRun, ListPaymentRuns } from './runs.queries.js';
import {
  BankFilePath,
  PaymentRunReply,
  PaymentRunRequest,
  PaymentRunsQuery,
  PaymentRunSummaryReply,
} from './runs.shapes.js';

@ApiTags('Payouts: runs')
@Controller()
export class PaymentRunsController extends BusController {
  @Route('POST /v1/settlements/:id/payment-runs', {
    summary: "Pay a settlement's statements, and whatever is unpaid",
    callers: ['operator'],
    reply: PaymentRunReply,
    creates: true,
  })
  startPaymentRun(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() request: PaymentRunRequest,
  ) {
    return this.commands.execute(new StartPaymentRun(context, id, request));
  }

  @Route('GET /v1/payment-runs', {
    summary: 'List the payment runs, oldest first',
    callers: ['operator', 'member'],
    reply: ListOf(PaymentRunSummaryReply),
  })
  listPaymentRuns(@Query() query: PaymentRunsQuery) {
    return this.queries.execute(new ListPaymentRuns(query));
  }

  @Route('GET /v1/payment-runs/:id', {
    summary: 'Get what a run ordered, and what it left unpaid',
    callers: ['operator', 'member'],
    reply: PaymentRunReply,
  })
  getPaymentRun(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetPaymentRun(context, id));
  }

  @Route('GET /v1/payment-runs/:id/files/:kind', {
    summary: "Get a run's bank file: NACHA as plain text, SEPA as XML",
    callers: ['operator'],
    reply: '*/*',
  })
  async getPaymentRunFile(@Param() { id, kind }: BankFilePath, @Query() _: FreshnessQuery) {
    return download(await this.queries.execute(new GetBankFile({ run: id }, kind)));
  }

  @Route('GET /v1/settlements/:id/files/:kind', {
    summary: 'Get the bank file of the latest run that follows a settlement',
    callers: ['operator'],
    reply: '*/*',
  })
  async getSettlementFile(@Param() { id, kind }: BankFilePath, @Query() _: FreshnessQuery) {
    return download(await this.queries.execute(new GetBankFile({ settlement: id }, kind)));
  }
}

function download({ name, type, text }: BankFile): StreamableFile {
  const disposition = `attachment; filename="${name}"`;
  return new StreamableFile(Buffer.from(text), { type, disposition });
}
