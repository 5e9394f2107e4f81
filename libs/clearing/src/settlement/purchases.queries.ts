import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { accountStream, type Context, Ledger, visibleAccount } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { chargeReply } from '#payments/charges';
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
