import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { MarkPayment, MarkPaymentRun } from './payments.commands.js';
import { GetPayment, ListPayments } from './payments.queries.js';
import {
  MarkRequest,
  PaymentReply,
  PaymentsQuery,
  ReturnFileReply,
  RunMarkReply,
  RunMarkRequest,
} from './payments.shapes.js';
import { UploadReturnFile } from './returns.commands.js';

@ApiTags('Payouts: payments')
@Controller()
export class PaymentsController extends BusController {
  @Route('GET /v1/payments', {
    summary: 'List payments, oldest first. A member gets its own.',
    callers: ['operator', 'member'],
    reply: ListOf(PaymentReply),
  })
  listPayments(@Caller() context: Context, @Query() query: PaymentsQuery) {
    return this.queries.execute(new ListPayments(context, query));
  }

  @Route('GET /v1/payments/:id', {
    summary: 'Get a payment',
    callers: ['operator', 'member'],
    reply: PaymentReply,
  })
  getPayment(@Caller() context: Context, @Param('id') id: string, @Query() query: FreshnessQuery) {
    return this.queries.execute(new GetPayment(context, id, query));
  }

  @Route('PUT /v1/payments/:id/status', {
    summary: 'Mark a payment as sent, paid or returned',
    callers: ['operator'],
  })
  markPayment(@Caller() context: Context, @Param('id') id: string, @Body() request: MarkRequest) {
    return this.commands.execute(new MarkPayment(context, id, request));
  }

  @Route('PUT /v1/payment-runs/:id/status', {
    summary: "Mark those of a run's payments that are not yet paid or returned",
    callers: ['operator'],
    reply: RunMarkReply,
  })
  markPaymentRun(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() request: RunMarkRequest,
  ) {
    return this.commands.execute(new MarkPaymentRun(context, id, request));
  }

  @Route('POST /v1/return-files', {
    summary: "Apply the bank's NACHA return file",
    callers: ['operator'],
    reply: ReturnFileReply,
    takesAnything: true,
  })
  @ApiConsumes('text/plain')
  @ApiBody({ schema: { type: 'string' } })
  uploadReturnFile(@Caller() context: Context, @Body() body: unknown) {
    const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
    return this.commands.execute(new UploadReturnFile(context, bytes));
  }
}
