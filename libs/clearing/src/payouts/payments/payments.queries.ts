import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, maySee, memberInView } from '#kernel/ledger';
import {
  fieldsOf,
  type Freshness,
  type List,
  mapList,
  ReadModels,
  type Walk,
} from '#kernel/projections';
import type { Document } from '#stores/read-models';
import { paymentNotFound } from './payment.js';
import { type PaymentDocument, payments } from './payments.projection.js';
import type { PaymentReply, PaymentsQuery } from './payments.shapes.js';

export class ListPayments extends Query<List<PaymentReply>> {
  constructor(
    readonly context: Context,
    readonly query: PaymentsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListPayments)
export class ListPaymentsHandler implements IQueryHandler<ListPayments> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, query }: ListPayments): Promise<List<PaymentReply>> {
    const { run, status } = query;
    const walk = narrowestWalk({ member: memberInView(context, query.member), run, status });
    const keep = (payment: PaymentDocument): boolean =>
      payment.run === (run ?? payment.run) && payment.status === (status ?? payment.status);
    return mapList(await this.readModels.page(payments, walk, query, keep), replyOf);
  }
}

export class GetPayment extends Query<PaymentReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetPayment)
export class GetPaymentHandler implements IQueryHandler<GetPayment> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, freshness }: GetPayment): Promise<PaymentReply> {
    const payment = await this.readModels.get(payments, id, freshness);
    return payment && maySee(context, payment.member) ? replyOf(payment) : fail(paymentNotFound);
  }
}

/** The member comes first, so the walk itself never leaves a member's own payments. */
function narrowestWalk({ member, run, status }: PaymentsQuery): Walk {
  if (member !== undefined) return { index: 'byMember', equal: [member] };
  if (run !== undefined) return { index: 'byRun', equal: [run] };
  return status ? { index: 'byStatus', equal: [status] } : { index: 'inOrder' };
}

function replyOf(document: Document<PaymentDocument>): PaymentReply {
  const { sequence, ...reply } = fieldsOf(document);
  return reply;
}
