import {
  eventType,
  type NewEvent,
  type Slice,
  type StreamView,
  withEntry,
  withoutEntry,
} from '#kernel/ledger';
import type { Decimal, Posting } from '#kernel/money';
import type { MeterUnit } from './units.js';

export const METERS = 'meters';
export const MAX_SUMMARY_LINES = 500;

/**
 * A mark in the log, like a settlement's cut. What was metered between two readings is cleared by the
 * second, on these terms, so any node can go on where another stopped.
 */
export interface Reading {
  readonly reading: number;
  readonly units: readonly MeterUnit[];
  readonly fees: readonly {
    readonly currency: string;
    readonly sellerFee: Decimal;
    readonly homeFee: Decimal;
  }[];
}

/** One book's balance goes onto its member's statement, as cash. */
export interface Clearance {
  readonly reading: number;
  readonly member: string;
  /** Where absent, it is what the member owes as a home. */
  readonly resource?: string;
  readonly currency: string;
  readonly balance: Decimal;
  readonly rates: { readonly cash: Decimal; readonly fee: Decimal };
  readonly postings: readonly Posting[];
}

export interface SummaryLine {
  readonly resource: string;
  readonly owner: string;
  readonly currency: string;
  readonly balance: Decimal;
}

/** Balances of an offline site that are the agency's to settle. They stay in their books until its receipt. */
export interface Summary {
  readonly number: number;
  readonly lines: readonly SummaryLine[];
}

export const MetersRead = eventType<Reading>('MetersRead');
export const BalanceCleared = eventType<Clearance>('BalanceCleared');
export const SummaryIssued = eventType<Summary>('SummaryIssued');
export const ReadingCompleted = eventType<{ reading: number }>('ReadingCompleted');
export const ReceiptAccepted = eventType<{ number: number; postings: readonly Posting[] }>(
  'ReceiptAccepted',
);

export interface Meters {
  readonly read: number;
  readonly completed: number;
  /** Events written so far for the reading after that, and the summaries issued before it. */
  readonly written: number;
  readonly summariesBefore: number;
  readonly summaries: number;
  /** The numbers of the summaries that have no receipt. */
  readonly awaited: ReadonlyMap<number, true>;
}

export const readingKey = (reading: number): string => `reading:${reading}`;
export const summaryKey = (summary: number): string => `summary:${summary}`;
export const receiptKey = (summary: number): string => `receipt:${summary}`;

export const metersSlice: Slice<Meters> = {
  category: METERS,
  name: 'meters',
  version: 1,
  initial: {
    read: 0,
    completed: 0,
    written: 0,
    summariesBefore: 0,
    summaries: 0,
    awaited: new Map(),
  },

  evolve(meters, event) {
    const { written, summaries, awaited } = meters;
    if (MetersRead.is(event)) return { ...meters, read: event.data.reading };
    if (BalanceCleared.is(event)) return { ...meters, written: written + 1 };
    if (SummaryIssued.is(event)) {
      return {
        ...meters,
        written: written + 1,
        summaries: summaries + 1,
        awaited: withEntry(awaited, event.data.number, true),
      };
    }
    if (ReadingCompleted.is(event))
      return { ...meters, completed: event.data.reading, written: 0, summariesBefore: summaries };
    return ReceiptAccepted.is(event)
      ? { ...meters, awaited: withoutEntry(awaited, event.data.number) }
      : meters;
  },

  keys(event) {
    if (MetersRead.is(event)) return [readingKey(event.data.reading)];
    if (SummaryIssued.is(event)) return [summaryKey(event.data.number)];
    return ReceiptAccepted.is(event) ? [receiptKey(event.data.number)] : [];
  },
};

const CLEARANCES_IN_AN_APPEND = 200;

/** The next of a reading's events that are still to be written. A summary is large, and goes alone. */
export function continueReading(
  stream: StreamView,
  reading: number,
  clearances: readonly Clearance[],
  summaries: readonly Summary['lines'][],
): NewEvent[] {
  const { completed, written, summariesBefore } = stream.state(metersSlice);
  if (completed >= reading) return [];
  if (written < clearances.length)
    return clearances
      .slice(written, written + CLEARANCES_IN_AN_APPEND)
      .map((each) => BalanceCleared(each));
  const issued = written - clearances.length;
  const lines = summaries[issued];
  return [
    lines
      ? SummaryIssued({ number: summariesBefore + issued + 1, lines })
      : ReadingCompleted({ reading }),
  ];
}
