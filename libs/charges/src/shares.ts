import { customerBook, memberBook, OPERATOR_FEES } from '#ledger';
import {
  type Amount,
  applyRate,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
} from '#money';
import type { Charge } from './charge.js';

/** What a sale comes to for each party. */
export type Shares<Value = Amount> = Readonly<
  Record<'wholesale' | 'retail' | 'sellerFee' | 'homeFee', Value>
>;

export function sharesOf(wholesale: Amount, rates: Charge['rates']): Shares {
  return {
    wholesale,
    retail: applyRate(wholesale, parseDecimal(rates.markup)),
    sellerFee: applyRate(wholesale, parseDecimal(rates.sellerFee)),
    homeFee: applyRate(wholesale, parseDecimal(rates.homeFee)),
  };
}

export function formatShares({ wholesale, retail, sellerFee, homeFee }: Shares): Shares<Decimal> {
  return {
    wholesale: formatDecimal(wholesale),
    retail: formatDecimal(retail),
    sellerFee: formatDecimal(sellerFee),
    homeFee: formatDecimal(homeFee),
  };
}

export function salePostings(
  {
    account,
    home,
    via,
    seller: own,
    currency,
  }: Pick<Charge, 'account' | 'home' | 'seller' | 'via' | 'currency'>,
  { wholesale, retail, sellerFee, homeFee }: Shares,
): Posting[] {
  const seller = via ?? own;
  return [
    posting(customerBook(home, account), memberBook(home, 'retail'), retail, currency),
    posting(memberBook(home, 'purchases'), memberBook(seller, 'sales'), wholesale, currency),
    posting(memberBook(seller, 'fees'), OPERATOR_FEES, sellerFee, currency),
    posting(memberBook(home, 'fees'), OPERATOR_FEES, homeFee, currency),
  ];
}
