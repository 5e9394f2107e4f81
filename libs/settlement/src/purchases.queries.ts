import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { chargeReply } from '#charges';
import { accountStream, type Context, Ledger, visibleAccount } from '#ledger';
import { type List, mapList, ReadModels } from '#projections';
import { OPEN, Periods } from './periods.js';
import { purchases } from './purchases.projection.js';
import type { PurchaseReply, PurchasesQuery } from './settlement.shapes.js';

export class ListPurchases extends Query<List<PurchaseReply>> {
  constructor(
    readonly context: Context,
    readonly account: string,
    readonly query: PurchasesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListPurchases)
export class ListPurchasesHandler implements IQueryHandler<ListPurchases> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
    private readonly periods: Periods,
  ) {}

  async execute({ context, account, query }: ListPurchases): Promise<List<PurchaseReply>> {
    await this.ledger.read(accountStream(account), (stream) => visibleAccount(context, stream));
    const bounds = query.period === 'all' ? {} : await this.periods.bounds(query.period ?? OPEN);
    const walk = { index: 'byAccount', equal: [account], ...bounds };
    return mapList(await this.readModels.page(purchases, walk, query), (purchase) => ({
      ...chargeReply(purchase, purchase.time),
      session: purchase.session,
      refunded: purchase.refunded,
    }));
  }
}
