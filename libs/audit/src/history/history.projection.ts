import { type Instant, type LedgerEvent, parseBook, postingsOf } from '#ledger';
import { addToDecimal, type Decimal, formatDecimal, type Movement, movements, ZERO } from '#money';
import { change, insert, type Projection } from '#projections';
import { newestFirst } from '../pointers.js';

/** What one event did to one book. */
export interface EntryDocument {
  readonly book: string;
  readonly currency: string;
  /** By the event's time, and within one time by the log's order. */
  readonly age: string;
  readonly time: string;
  readonly type: string;
  readonly reference: string;
  readonly amount: Decimal;
}

/** One movement for each book that the event leaves changed. */
function netMovements(event: LedgerEvent): Movement[] {
  const net = new Map<string, Movement>();
  for (const movement of movements(postingsOf(event))) {
    const key = `${movement.book} ${movement.currency}`;
    net.set(key, { ...movement, amount: movement.amount + (net.get(key)?.amount ?? 0n) });
  }
  return [...net.values()].filter(({ amount }) => amount !== 0n);
}

export const bookEntries: Projection<EntryDocument> = {
  name: 'book_entries',
  version: 1,
  indexes: { byBook: ['book', 'currency', 'age'] },
  amounts: ['amount'],

  project(event) {
    const { time, type } = event;
    const about = event.data as Partial<Record<'id' | 'reference', string>>;
    return netMovements(event).map(({ book, currency, amount }, index) => {
      const age = newestFirst(Date.parse(time)) + newestFirst(event.position);
      return insert(`${newestFirst(event.position)}/${index}`, {
        book,
        currency,
        age,
        time,
        type,
        reference: about.id ?? about.reference ?? event.id,
        amount: formatDecimal(amount),
      });
    });
  },
};

/** What a book gained in one day or one minute. */
export interface TotalDocument {
  readonly book: string;
  readonly currency: string;
  readonly spanMs: number;
  readonly start: Instant;
  readonly amount: Decimal;
}

const [DAY_MS, MINUTE_MS] = [86_400_000, 60_000];

/** The spans in which a book is totalled, longest first. A customer's entries are few enough to add up. */
export const spansOf = (book: string): number[] =>
  parseBook(book).owner === 'customer' ? [] : [DAY_MS, MINUTE_MS];

export const startOfSpan = (time: Instant, spanMs: number): Instant =>
  Math.floor(time / spanMs) * spanMs;

/** With these, a past balance takes no more than a minute's entries, however busy the book. */
export const bookTotals: Projection<TotalDocument> = {
  name: 'book_totals',
  version: 1,
  indexes: { bySpan: ['book', 'currency', 'spanMs', 'start'] },
  amounts: ['amount'],

  project: (event) =>
    netMovements(event).flatMap(({ book, currency, amount }) =>
      spansOf(book).map((spanMs) => {
        const start = startOfSpan(Date.parse(event.time), spanMs);
        return change<TotalDocument>(
          `${start}/${spanMs}/${book}/${currency}`,
          (total) => ({ amount: addToDecimal(total.amount, amount) }),
          { book, currency, spanMs, start, amount: ZERO },
        );
      }),
    ),
};
