import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, memberInView } from '#kernel/ledger';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { fieldsOf, type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import type { BalanceReply, BalancesQuery, TrialBalanceReply } from './accounts.shapes.js';
import { balances, CONTROL_TOTALS, trialBalance } from './balances.projection.js';

export class ListBalances extends Query<List<BalanceReply>> {
  constructor(
    readonly context: Context,
    readonly query: BalancesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListBalances)
export class ListBalancesHandler implements IQueryHandler<ListBalances> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, query }: ListBalances): Promise<List<BalanceReply>> {
    const only = memberInView(context, query.member);
    const walk = only === undefined ? {} : { index: 'byMember', equal: [only] };
    return mapList(await this.readModels.page(balances, walk, query), (document) => {
      const { member, ...reply } = fieldsOf(document);
      return reply;
    });
  }
}

export class GetTrialBalance extends Query<List<TrialBalanceReply>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(GetTrialBalance)
export class GetTrialBalanceHandler implements IQueryHandler<GetTrialBalance> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ paging }: GetTrialBalance): Promise<List<TrialBalanceReply>> {
    const page = await this.readModels.page(trialBalance, { index: 'byCurrency' }, paging);
    return mapList(page, (totals) => ({
      ...fieldsOf(totals),
      total: formatDecimal(
        CONTROL_TOTALS.reduce((sum, name) => sum + parseDecimal(totals[name]), 0n),
      ),
    }));
  }
}
