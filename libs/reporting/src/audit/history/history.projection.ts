import { type Instant, type LedgerEvent, parseBook, postingsOf } from '#kernel/ledger';
import { type Decimal, formatDecimal, type Movement, movements, ZERO } from '#kernel/money';
import { add, insert, type Projection, type Update } from '#kernel/projections';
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
    const { book, currency, amount } = movement;
    const key = `${book} ${currency}`;
    const earlier = net.get(key);
    net.set(key, earlier ? { book, currency, amount: earlier.amount + amount } : movement);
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
    const moved = netMovements(event);
    if (moved.length === 0) return [];
    const place = newestFirst(event.position);
    const age = newestFirst(Date.parse(time)) + place;
    return moved.map(({ book, currency, amount }, index) =>
      insert(`${place}/${index}`, {
        book,
        currency,
        age,
        time,
        type,
        reference: about.id ?? about.reference ?? event.id,
        amount: formatDecimal(amount),
      }),
    );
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

  project(event) {
    const updates: Update<TotalDocument>[] = [];
    const time = Date.parse(event.time);
    for (const { book, currency, amount } of netMovements(event)) {
      for (const spanMs of spansOf(book)) {
        const start = startOfSpan(time, spanMs);
        const initial = () => ({ book, currency, spanMs, start, amount: ZERO });
        updates.push(add(`${start}/${spanMs}/${book}/${currency}`, { amount }, initial));
      }
    }
    return updates;
  },
};
