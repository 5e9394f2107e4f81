import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, Money, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import { accountStream, type Context, Ledger, visibleAccount } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { chargeReply, ChargeReply } from '#payments/charges';
import { OPEN, Periods } from './periods.js';
import { purchases } from './purchases.projection.js';

export class PurchaseReply extends ChargeReply {
  @Text('The session in which it was bought') session!: string;
  @Money('What has been refunded of it, at retail, in any period') refunded!: Decimal;
}

export class ListPurchases extends PagedQuery<List<PurchaseReply>> {
  context!: Context;
  id!: string;
  @Text("A settlement's id, or `all`. Where absent, the purchases since the last one.", OPTIONAL)
  period?: string;
}

@QueryEndpoint(ListPurchases, 'GET /v1/accounts/:id/purchases', {
  summary: "List a customer's purchases since the last settlement, or of another period",
  callers: ['home', 'operator'],
  reply: ListOf(PurchaseReply),
})
export class ListPurchasesHandler implements IQueryHandler<ListPurchases> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
    private readonly periods: Periods,
  ) {}

  async execute({ context, id: account, ...query }: ListPurchases): Promise<List<PurchaseReply>> {
    await this.ledger.read(accountStream(account), (stream) => visibleAccount(context, stream));
    const bounds = query.period === 'all' ? {} : await this.periods.bounds(query.period ?? OPEN);
    const range = { index: 'byAccount', equal: [account], ...bounds };
    return mapList(await this.readModels.page(purchases, range, query), (purchase) => ({
      ...chargeReply(purchase, purchase.time),
      session: purchase.session,
      refunded: purchase.refunded,
    }));
  }
}
