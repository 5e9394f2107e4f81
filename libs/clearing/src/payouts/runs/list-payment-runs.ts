import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import { settlementNumber } from '#clearing/settlement';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { paymentRuns } from './runs.projection.js';
import { summaryReply } from './runs.replies.js';
import { PaymentRunSummaryReply } from './runs.shapes.js';

export class ListPaymentRuns extends PagedQuery<List<PaymentRunSummaryReply>> {
  @Text('Only those that follow this settlement', OPTIONAL) settlement?: string;
}

@QueryEndpoint(ListPaymentRuns, 'GET /v1/payment-runs', {
  summary: 'List the payment runs, oldest first',
  callers: ['operator', 'member'],
  reply: ListOf(PaymentRunSummaryReply),
})
export class ListPaymentRunsHandler implements IQueryHandler<ListPaymentRuns> {
  constructor(private readonly readModels: ReadModels) {}

  async execute(query: ListPaymentRuns): Promise<List<PaymentRunSummaryReply>> {
    const range =
      query.settlement === undefined
        ? { index: 'byNumber' }
        : { index: 'bySettlement', equal: [settlementNumber(query.settlement)] };
    return mapList(await this.readModels.page(paymentRuns, range, query), summaryReply);
  }
}
