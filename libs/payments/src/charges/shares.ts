import { customerBook, memberBook, OPERATOR_FEES } from '#kernel/ledger';
import {
  type Amount,
  applyRate,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
} from '#kernel/money';
import { priceOfDocument } from '#payments/royalties';
import type { Charge } from './charge.js';

/** What a sale comes to for each party. */
export interface Shares<Value = Amount> {
  readonly wholesale: Value;
  readonly retail: Value;
  /** On the seller's own part of the wholesale price. */
  readonly sellerFee: Value;
  readonly homeFee: Value;
  /** For another's document: the owner's part of the wholesale price, and the fee on that part. */
  readonly royalty?: Value;
  readonly ownerFee?: Value;
}

/** No share falls as the price rises, so no partial refund takes a negative amount from anyone. */
export function sharesOf(wholesale: Amount, rates: Charge['rates']): Shares {
  const royalty = rates.split && royaltyIn(wholesale, rates.split);
  const feeOn = (sales: Amount) => applyRate(sales, parseDecimal(rates.sellerFee));
  return {
    wholesale,
    retail: applyRate(wholesale, parseDecimal(rates.markup)),
    sellerFee: feeOn(wholesale - (royalty ?? 0n)),
    homeFee: applyRate(wholesale, parseDecimal(rates.homeFee)),
    ...(royalty !== undefined && { royalty, ownerFee: feeOn(royalty) }),
  };
}

/** Of the whole price it is exactly the royalty, and of a part it is in proportion, rounded half up. */
function royaltyIn(wholesale: Amount, split: NonNullable<Charge['rates']['split']>): Amount {
  const whole = priceOfDocument(split);
  return whole === 0n ? 0n : (2n * wholesale * parseDecimal(split.royalty) + whole) / (2n * whole);
}

function mapShares<Value>(
  shares: Shares,
  map: (amount: Amount, name: keyof Shares) => Value,
): Shares<Value> {
  const { wholesale, retail, sellerFee, homeFee, royalty, ownerFee = 0n } = shares;
  return {
    wholesale: map(wholesale, 'wholesale'),
    retail: map(retail, 'retail'),
    sellerFee: map(sellerFee, 'sellerFee'),
    homeFee: map(homeFee, 'homeFee'),
    ...(royalty !== undefined && {
      royalty: map(royalty, 'royalty'),
      ownerFee: map(ownerFee, 'ownerFee'),
    }),
  };
}

export const formatShares = (shares: Shares): Shares<Decimal> =>
  mapShares(shares, (amount) => formatDecimal(amount));

export const sharesLess = (shares: Shares, less: Shares): Shares =>
  mapShares(shares, (amount, name) => amount - (less[name] ?? 0n));

export function salePostings(
  parties: Pick<Charge, 'account' | 'home' | 'seller' | 'via' | 'owner' | 'currency'>,
  { wholesale, retail, sellerFee, homeFee, royalty = 0n, ownerFee = 0n }: Shares,
): Posting[] {
  const { account, home, seller, via, owner, currency } = parties;
  const pay = (member: string, sales: Amount, fee: Amount) => [
    posting(memberBook(home, 'purchases'), memberBook(member, 'sales'), sales, currency),
    posting(memberBook(member, 'fees'), OPERATOR_FEES, fee, currency),
  ];
  return [
    posting(customerBook(home, account), memberBook(home, 'retail'), retail, currency),
    ...pay(via ?? seller, wholesale - royalty, sellerFee),
    posting(memberBook(home, 'fees'), OPERATOR_FEES, homeFee, currency),
    ...(owner === undefined ? [] : pay(owner, royalty, ownerFee)),
  ];
}
