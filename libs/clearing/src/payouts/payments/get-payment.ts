import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type Context, fail, maySee } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { paymentNotFound } from './payment.js';
import { payments } from './payments.projection.js';
import { replyOf } from './payments.replies.js';
import { PaymentReply } from './payments.shapes.js';

export class GetPayment extends ItemQuery<PaymentReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetPayment, 'GET /v1/payments/:id', {
  summary: 'Get a payment',
  callers: ['operator', 'member'],
  reply: PaymentReply,
})
export class GetPaymentHandler implements IQueryHandler<GetPayment> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, ...freshness }: GetPayment): Promise<PaymentReply> {
    const payment = await this.readModels.get(payments, id, freshness);
    return payment && maySee(context, payment.member) ? replyOf(payment) : fail(paymentNotFound);
  }
}
