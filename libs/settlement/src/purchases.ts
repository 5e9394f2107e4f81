import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Charge, Charged, chargeReply, Refunded } from '#charges';
import { accountStream, type Context, Ledger, visibleAccount } from '#ledger';
import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#money';
import { change, insert, type List, mapList, type Projection, ReadModels } from '#projections';
import { OPEN, Periods } from './periods.js';
import type { PurchaseReply, PurchasesQuery } from './settlement.shapes.js';

export interface PurchaseDocument extends Omit<Charge, 'rates' | 'postings'> {
  readonly time: string;
  /** At retail. */
  readonly refunded: Decimal;
  readonly sequence: number;
}

export const purchases: Projection<PurchaseDocument> = {
  name: 'purchases',
  version: 1,
  indexes: { byAccount: ['account', 'sequence'] },
  amounts: ['wholesale', 'retail', 'sellerFee', 'homeFee', 'refunded'],
  project(event) {
    if (Refunded.is(event)) {
      const retail = parseDecimal(event.data.retail);
      return [
        change<PurchaseDocument>(event.data.charge, ({ refunded }) => ({
          refunded: addToDecimal(refunded, retail),
        })),
      ];
    }
    if (!Charged.is(event)) return [];
    const { rates, postings, ...charge } = event.data;
    return [
      insert(charge.id, { refunded: ZERO, time: event.time, sequence: event.position, ...charge }),
    ];
  },
};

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
