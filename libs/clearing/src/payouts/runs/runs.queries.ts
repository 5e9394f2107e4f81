import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { settlementNumber } from '#clearing/settlement';
import type { Context } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { RunReader } from './run-reader.js';
import { paymentRuns } from './runs.projection.js';
import { runReply, summaryReply } from './runs.replies.js';
import type { PaymentRunReply, PaymentRunsQuery, PaymentRunSummaryReply } from './runs.shapes.js';

export class ListPaymentRuns extends Query<List<PaymentRunSummaryReply>> {
  constructor(readonly query: PaymentRunsQuery) {
    super();
  }
}

@QueryHandler(ListPaymentRuns)
export class ListPaymentRunsHandler implements IQueryHandler<ListPaymentRuns> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ query }: ListPaymentRuns): Promise<List<PaymentRunSummaryReply>> {
    const walk =
      query.settlement === undefined
        ? { index: 'byNumber' }
        : { index: 'bySettlement', equal: [settlementNumber(query.settlement)] };
    return mapList(await this.readModels.page(paymentRuns, walk, query), summaryReply);
  }
}

export class GetPaymentRun extends Query<PaymentRunReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetPaymentRun)
export class GetPaymentRunHandler implements IQueryHandler<GetPaymentRun> {
  constructor(private readonly runs: RunReader) {}

  async execute({ context, id }: GetPaymentRun): Promise<PaymentRunReply> {
    return runReply(context, await this.runs.withId(id));
  }
}
