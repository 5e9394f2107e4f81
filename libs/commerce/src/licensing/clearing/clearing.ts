import { memberBook, OPERATOR_FEES } from '#kernel/ledger';
import {
  type Amount,
  applyRate,
  formatDecimal,
  movements,
  ONE,
  parseDecimal,
  type Posting,
  posting,
} from '#kernel/money';
import { IN_CLEARING, meteringBookOf, OPERATOR_EXCHANGE } from './books.js';
import type { Clearance, Reading } from './reading.js';

/** The balance of a resource's book, or of a home's `metered` one. */
export interface Holding {
  readonly book: string;
  readonly member: string;
  readonly resource?: string;
  readonly currency: string;
  balance: Amount;
}

/** Adds up what postings leave in the books that wait to be cleared. */
export class Holdings {
  private readonly books = new Map<string, Holding>();

  add(postings: readonly Posting[]): void {
    const metering = postings.filter(({ from, to }) => from !== IN_CLEARING && to !== IN_CLEARING);
    for (const { book, amount, currency } of movements(metering)) {
      const parsed = meteringBookOf(book);
      if (!parsed) continue;
      const key = `${book} ${currency}`;
      const { resource } = parsed;
      const holding = this.books.get(key) ?? {
        book,
        member: parsed.member,
        resource,
        currency,
        balance: 0n,
      };
      holding.balance += amount;
      this.books.set(key, holding);
    }
  }

  /** Those that are not zero, always in one order. */
  sorted(): Holding[] {
    return [...this.books]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, holding]) => holding)
      .filter(({ balance }) => balance !== 0n);
  }
}

/** A movement that may be negative, as a posting, which never is. */
export const signedPosting = (
  from: string,
  to: string,
  amount: Amount,
  currency: string,
): Posting =>
  amount < 0n ? posting(to, from, -amount, currency) : posting(from, to, amount, currency);

/**
 * A balance becomes a sale or, below zero, a purchase. The fees are a charge's: the seller's on what a
 * resource has earned, and the home's on what a home owes. The operator is the other side of the cash,
 * so each clearance leaves the statements summing to zero, wherever a cut falls.
 */
export function clearanceOf(
  { book, member, resource, currency, balance }: Holding,
  { reading, units, fees }: Reading,
): Clearance {
  const rate = units.find(({ code }) => code === currency)?.rate ?? {
    amount: formatDecimal(ONE),
    currency,
  };
  const { sellerFee = '0', homeFee = '0' } =
    fees.find((each) => each.currency === rate.currency) ?? {};
  const earned = balance > 0n;
  const feeRate = parseDecimal(earned ? sellerFee : resource === undefined ? homeFee : '0');
  const cash = applyRate(earned ? balance : -balance, parseDecimal(rate.amount));
  return {
    reading,
    member,
    resource,
    currency,
    balance: formatDecimal(balance),
    rates: { cash: rate.amount, fee: formatDecimal(feeRate) },
    postings: [
      signedPosting(book, IN_CLEARING, balance, currency),
      earned
        ? posting(OPERATOR_EXCHANGE, memberBook(member, 'sales'), cash, rate.currency)
        : posting(memberBook(member, 'purchases'), OPERATOR_EXCHANGE, cash, rate.currency),
      posting(memberBook(member, 'fees'), OPERATOR_FEES, applyRate(cash, feeRate), rate.currency),
    ],
  };
}
