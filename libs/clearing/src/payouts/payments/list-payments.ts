import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { Choice, ListOf, Name, OPTIONAL, PageQuery, QueryEndpoint, Text } from '#api/http';
import { type Context, memberInView } from '#kernel/ledger';
import { type IndexRange, type List, mapList, ReadModels } from '#kernel/projections';
import { type Status, STATUSES } from './payment.js';
import { type PaymentDocument, payments } from './payments.projection.js';
import { replyOf } from './payments.replies.js';
import { PaymentReply } from './payments.shapes.js';

export class PaymentsQuery extends PageQuery {
  @Name("Only this member's", OPTIONAL) member?: string;
  @Text("Only this run's", OPTIONAL) run?: string;
  @Choice('Only those with this status', STATUSES, OPTIONAL) status?: Status;
}

export class ListPayments extends IntersectionType(Query<List<PaymentReply>>, PaymentsQuery) {
  context!: Context;
}

@QueryEndpoint(ListPayments, 'GET /v1/payments', {
  summary: 'List payments, oldest first. A member gets its own.',
  callers: ['operator', 'member'],
  reply: ListOf(PaymentReply),
})
export class ListPaymentsHandler implements IQueryHandler<ListPayments> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...query }: ListPayments): Promise<List<PaymentReply>> {
    const { run, status } = query;
    const range = narrowestRange({ member: memberInView(context, query.member), run, status });
    const keep = (payment: PaymentDocument): boolean =>
      payment.run === (run ?? payment.run) && payment.status === (status ?? payment.status);
    return mapList(await this.readModels.page(payments, range, query, keep), replyOf);
  }
}

/** The member comes first, so the index scan itself never leaves a member's own payments. */
function narrowestRange({ member, run, status }: PaymentsQuery): IndexRange {
  if (member !== undefined) return { index: 'byMember', equal: [member] };
  if (run !== undefined) return { index: 'byRun', equal: [run] };
  return status ? { index: 'byStatus', equal: [status] } : { index: 'inOrder' };
}
