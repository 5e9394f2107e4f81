import { type Amount, type Decimal, formatDecimal, parseDecimal } from './amount.js';

/** A movement between two books. It has one amount for both sides, so it cannot be unbalanced. */
export interface Posting {
  readonly from: string;
  readonly to: string;
  readonly amount: Decimal;
  readonly currency: string;
}

export function posting(from: string, to: string, amount: Amount, currency: string): Posting {
  if (amount < 0n) throw new RangeError('A posting is never negative: swap its books');
  return { from, to, amount: formatDecimal(amount), currency };
}

/** The postings that undo these. */
export const reversed = (postings: readonly Posting[]): Posting[] =>
  postings.map((each) => ({ ...each, from: each.to, to: each.from }));

/** One side of a posting: negative for the book that pays. */
export interface Movement {
  readonly book: string;
  readonly amount: Amount;
  readonly currency: string;
}

export function movements(postings: readonly Posting[]): Movement[] {
  const sides: Movement[] = [];
  for (const { from, to, amount, currency } of postings) {
    const moved = parseDecimal(amount);
    sides.push({ book: from, amount: -moved, currency }, { book: to, amount: moved, currency });
  }
  return sides;
}
