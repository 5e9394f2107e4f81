import { millionths, signed, times } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { missing } from '../findings.js';
import { memberBook, movementsOf, type Posting, resourceBook } from '../postings.js';

const IN_CLEARING = 'transit:clearing';
const EXCHANGE = 'operator:exchange';

interface Unit {
  readonly code: string;
  readonly rate: { readonly amount: string; readonly currency: string };
}

interface Reading {
  readonly reading: number;
  readonly units: readonly Unit[];
  readonly fees: readonly { currency: string; sellerFee: string; homeFee: string }[];
}

interface Clearance {
  readonly reading: number;
  readonly member: string;
  /** Where absent, it is what the member owes as a home. */
  readonly resource?: string;
  readonly currency: string;
  readonly balance: string;
  readonly rates: { readonly cash: string; readonly fee: string };
}

interface Summary {
  readonly number: number;
  readonly lines: readonly { owner: string; resource: string; currency: string; balance: string }[];
}

const waitsForClearing = (book: string): boolean => /^resource:|^member:.*:metered$/.test(book);

/** A balance becomes a sale or a purchase. A resource that has only paid others owes no fee. */
function cashFor(
  subject: ExaminedEvent<Clearance>,
  { units, fees }: Reading,
  balance: bigint,
): Posting[] {
  const { member, resource, currency: unit, rates } = subject.data;
  const { amount = '1', currency = unit } = units.find(({ code }) => code === unit)?.rate ?? {};
  const { sellerFee = '0', homeFee = '0' } = fees.find((each) => each.currency === currency) ?? {};
  const earned = balance > 0n;
  const fee = millionths(earned ? sellerFee : resource === undefined ? homeFee : '0');
  subject.expectAmount('The cash rate', rates.cash, millionths(amount), 'rate_unknown');
  subject.expectAmount('The fee', rates.fee, fee, 'rate_unknown');

  const cash = times(earned ? balance : -balance, millionths(amount));
  return [
    earned
      ? [EXCHANGE, memberBook(member, 'sales'), cash, currency]
      : [memberBook(member, 'purchases'), EXCHANGE, cash, currency],
    [memberBook(member, 'fees'), 'operator:fees', times(cash, fee), currency],
  ];
}

/** What was metered between two readings is cleared by the second: all of it, once, and at its rates. */
export function clearings({ notes }: AuditContext): Check {
  /** By reading, book and currency. */
  const balances = notes.table<bigint>('metered');
  const readings = notes.table<Reading & { uncleared: number }>('reading');
  /** By code and rate. */
  const definitions = notes.table<Unit>('unit');
  const receipts = notes.table<Posting[]>('receipt');
  const merged = notes.table<true>('merged');
  let next = { reading: 1, uncleared: 0 };
  let completed = 0;

  const readingOf = (number: number) => readings.get(String(number)) ?? missing('open reading');

  function take(
    subject: ExaminedEvent<unknown>,
    reading: number,
    book: string,
    { currency, balance }: Pick<Clearance, 'currency' | 'balance'>,
  ): bigint {
    const key = `${reading} ${book} ${currency}`;
    const metered = balances.get(key) ?? 0n;
    balances.delete(key);
    if (metered !== 0n) readingOf(reading).uncleared--;
    subject.expectAmount(`The balance of ${book}`, balance, metered, 'clearing_mismatch');
    return metered;
  }

  return {
    every({ postings, movements }: ExaminedEvent) {
      if (!movements.some(({ book }) => waitsForClearing(book))) return;
      const metering = postings.filter(([from, to]) => from !== IN_CLEARING && to !== IN_CLEARING);
      for (const { book, currency, amount } of movementsOf(metering)) {
        if (!waitsForClearing(book)) continue;
        const key = `${next.reading} ${book} ${currency}`;
        const before = balances.get(key) ?? 0n;
        balances.set(key, before + amount);
        next.uncleared += Number(before + amount !== 0n) - Number(before !== 0n);
      }
    },

    on: {
      MeterUnitSet({ data }: ExaminedEvent<Unit>) {
        definitions.set(`${data.code} ${millionths(data.rate.amount)}`, data);
      },

      MetersRead({ data: { units, fees } }: ExaminedEvent<Reading>) {
        readings.set(String(next.reading), { units, fees, ...next });
        next = { reading: next.reading + 1, uncleared: 0 };
      },

      BalanceCleared(subject: ExaminedEvent<Clearance>) {
        const { reading, member, resource, currency, rates } = subject.data;
        const book =
          resource === undefined ? memberBook(member, 'metered') : resourceBook(member, resource);
        const balance = take(subject, reading, book, subject.data);
        const terms = readingOf(reading);
        // A unit can be defined and used while its reading is on the way to the log.
        const defined = definitions.get(`${currency} ${millionths(rates.cash)}`);
        const units = defined ? [...terms.units, defined] : terms.units;
        const cash = cashFor(subject, { ...terms, units }, balance);
        subject.expectPostings([[book, IN_CLEARING, balance, currency], ...cash]);
      },

      SummaryIssued(subject: ExaminedEvent<Summary>) {
        const postings = subject.data.lines.map((line): Posting => {
          const book = resourceBook(line.owner, line.resource);
          take(subject, completed + 1, book, line);
          return [book, IN_CLEARING, signed(line.balance), line.currency];
        });
        receipts.set(String(subject.data.number), postings);
      },

      ReadingCompleted(subject: ExaminedEvent<{ reading: number }>) {
        const { uncleared, reading } = readingOf(subject.data.reading);
        readings.delete(String(reading));
        completed = reading;
        if (uncleared > 0) subject.flag('clearing_mismatch', `It leaves ${uncleared} uncleared`);
      },

      ReceiptAccepted(subject: ExaminedEvent<{ number: number }>) {
        const number = String(subject.data.number);
        subject.expectPostings(receipts.get(number) ?? missing('summary that awaits it'));
        receipts.delete(number);
      },

      // Its lines are the site's word, so there is only their form to check.
      SummaryMerged(subject: ExaminedEvent<{ number: number; home: string }>) {
        const owing = memberBook(subject.data.home, 'metered');
        const lines = subject.movements.filter(({ book }) => book.startsWith('resource:'));
        subject.expectPostings(
          lines.map(({ book, amount, currency }) => [owing, book, amount, currency]),
        );
        if (!merged.claim(subject.own(subject.data.number)))
          subject.flag('duplicate', 'The summary was merged before');
      },
    },
  };
}
