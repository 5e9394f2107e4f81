import type { IQueryHandler } from '@nestjs/cqrs';
import { Currency, ListOf, Money, PagedQuery, QueryEndpoint } from '#api/http';
import { type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { fieldsOf, type List, mapList, ReadModels } from '#kernel/projections';
import { CONTROL_TOTALS, trialBalance } from './balances.projection.js';

export class TrialBalanceReply {
  @Currency('The currency') currency!: string;
  @Money("All customers' books") customers!: Decimal;
  @Money('All sales books') sales!: Decimal;
  @Money('All purchases books') purchases!: Decimal;
  @Money('All retail books') retail!: Decimal;
  @Money("All members' fees books") fees!: Decimal;
  @Money('All adjustments books') adjustments!: Decimal;
  @Money('All funding books') funding!: Decimal;
  @Money('What has been spent of tokens or meter units') spent!: Decimal;
  @Money('What homes owe for runs, until it is cleared') metered!: Decimal;
  @Money("All resources' books") resources!: Decimal;
  @Money("The operator's books") operator!: Decimal;
  @Money('Transfers and clearings that are under way') transit!: Decimal;
  @Money('The sum of the others, which is zero') total!: Decimal;
}

export class GetTrialBalance extends PagedQuery<List<TrialBalanceReply>> {}

@QueryEndpoint(GetTrialBalance, 'GET /v1/trial-balance', {
  summary: "Total each currency's books by kind",
  callers: ['operator'],
  reply: ListOf(TrialBalanceReply),
})
export class GetTrialBalanceHandler implements IQueryHandler<GetTrialBalance> {
  constructor(private readonly readModels: ReadModels) {}

  async execute(paging: GetTrialBalance): Promise<List<TrialBalanceReply>> {
    const page = await this.readModels.page(trialBalance, { index: 'byCurrency' }, paging);
    return mapList(page, (totals) => ({
      ...fieldsOf(totals),
      total: formatDecimal(
        CONTROL_TOTALS.reduce((sum, name) => sum + parseDecimal(totals[name]), 0n),
      ),
    }));
  }
}
