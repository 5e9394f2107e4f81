import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#kernel/money';
import { change, insert, type Projection } from '#kernel/projections';
import { type Charge, Charged, Refunded } from '#payments/charges';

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
