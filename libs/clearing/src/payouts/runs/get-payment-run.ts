import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { RunReader } from './run-reader.js';
import { runReply } from './runs.replies.js';
import { PaymentRunReply } from './runs.shapes.js';

export class GetPaymentRun extends ItemQuery<PaymentRunReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetPaymentRun, 'GET /v1/payment-runs/:id', {
  summary: 'Get what a run ordered, and what it left unpaid',
  callers: ['operator', 'member'],
  reply: PaymentRunReply,
})
export class GetPaymentRunHandler implements IQueryHandler<GetPaymentRun> {
  constructor(private readonly runs: RunReader) {}

  async execute({ context, id }: GetPaymentRun): Promise<PaymentRunReply> {
    return runReply(context, await this.runs.withId(id));
  }
}
