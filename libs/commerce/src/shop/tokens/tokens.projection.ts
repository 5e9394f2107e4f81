import type { Decimal } from '#kernel/money';
import { change, type Projection } from '#kernel/projections';
import { type Purchase, purchaseIn } from './purchase.js';

interface PurchaseDocument extends Omit<Purchase, 'cost'> {
  readonly cost: Decimal;
  readonly costCurrency: string;
  readonly time: string;
  readonly sequence: number;
}

export const tokenPurchases: Projection<PurchaseDocument> = {
  name: 'token_purchases',
  version: 1,
  indexes: { byVendor: ['vendor', 'sequence'], byStatus: ['vendor', 'status', 'sequence'] },
  amounts: ['tokens', 'cost'],
  project(event) {
    const purchase = purchaseIn(event);
    if (!purchase) return [];
    const first = {
      ...purchase,
      cost: purchase.cost.amount,
      costCurrency: purchase.cost.currency,
      time: event.time,
      sequence: event.position,
    };
    return [change<PurchaseDocument>(purchase.id, () => ({ status: purchase.status }), first)];
  },
};
