import { eventType, type Slice, withChange, withEntry, withoutEntry } from '#kernel/ledger';
import { type Amount, parseDecimal } from '#kernel/money';
import { type Owed, PaymentOrdered, PaymentReturned } from '../payments/payment.js';
import { PAYOUTS } from '../stream.js';
import type { Scheme } from '../terms/bank-details.js';
import { bankUseKey, type BankVersion } from '../terms/terms.js';

export const UNPAID_REASONS = [
  'no_operator_bank',
  'no_bank_details',
  'bank_details_lost',
  'below_minimum',
  'too_many_files',
  'too_large',
] as const;
export type UnpaidReason = (typeof UNPAID_REASONS)[number];

export interface RunTerms {
  readonly run: number;
  /** The settlement that it follows. */
  readonly settlement: number;
  /** The settlements whose statements it pays. No other run has any of them. */
  readonly takes: readonly number[];
  /** How many settlements before its own no run has taken. */
  readonly passedOver: number;
  readonly dates: Readonly<Record<Scheme, string>>;
  readonly operatorBank?: BankVersion;
  /** Its place among the runs of its day in UTC, from 0. It tells their NACHA files apart. */
  readonly ofDay: number;
}

export interface Deferral extends Owed {
  readonly run: number;
  readonly reason: UnpaidReason;
}

/** From here on the run owns its settlements, and all that was unpaid. */
export const PaymentRunStarted = eventType<RunTerms>('PaymentRunStarted');

/** The amount is unpaid again, and so goes to the next run that starts. */
export const PaymentDeferred = eventType<Deferral>('PaymentDeferred');

export const PaymentRunCompleted = eventType<{ run: number; settlement: number; payments: number }>(
  'PaymentRunCompleted',
);

/** A run that has started, and has not yet dealt with every member. */
export interface OpenRun extends RunTerms {
  /** What was unpaid when it started. */
  readonly carried: readonly Owed[];
  /** The `placeOf` the last amount that it has dealt with. */
  readonly reached: string;
  readonly payments: number;
  /** The sum of each currency's credits, and of its debits, by `sideOf`. */
  readonly totals: ReadonlyMap<string, Amount>;
}

export interface Runs {
  readonly started: number;
  /** No run has taken a settlement later than this, nor these earlier ones. */
  readonly latestTaken: number;
  readonly passedOver: readonly number[];
  /** What no run owns, because it was deferred or returned. A member may have several items. */
  readonly unpaid: readonly Owed[];
  readonly open: ReadonlyMap<string, OpenRun>;
  readonly lastTrace: number;
}

/** A space sorts before every character of an id, so places sort by member first. */
export const placeOf = ({ member, currency }: Owed): string => `${member} ${currency}`;

export const sideOf = (currency: string, amount: Amount): string =>
  `${currency} ${amount < 0n ? 'debits' : 'credits'}`;

export const startKey = (run: number): string => `run:${run}`;
export const completionKey = (run: number): string => `completed:${run}`;
export const latestRunKey = (settlement: number): string => `settlement:${settlement}`;
export const dayKey = (time: string): string => `day:${time.slice(0, 10)}`;

/** The settlements up to this one that no run has taken, oldest first. */
export function untakenUpTo({ latestTaken, passedOver }: Runs, settlement: number): number[] {
  const later = Array.from({ length: settlement - latestTaken }, (_, at) => latestTaken + 1 + at);
  return [...passedOver.filter((each) => each <= settlement), ...later];
}

export const runsSlice: Slice<Runs> = {
  category: PAYOUTS,
  name: 'runs',
  version: 1,
  initial: {
    started: 0,
    latestTaken: 0,
    passedOver: [],
    unpaid: [],
    open: new Map(),
    lastTrace: 0,
  },

  evolve(runs, event) {
    if (PaymentRunStarted.is(event)) return afterStart(runs, event.data);
    if (PaymentOrdered.is(event)) {
      const { run, currency, transfer } = event.data;
      const amount = parseDecimal(event.data.amount);
      const side = sideOf(currency, amount);
      const open = withChange(runs.open, String(run), ({ payments, totals }) => ({
        reached: placeOf(event.data),
        payments: payments + 1,
        totals: withEntry(totals, side, (totals.get(side) ?? 0n) + amount),
      }));
      return { ...runs, open, lastTrace: transfer?.trace ?? runs.lastTrace };
    }
    if (PaymentDeferred.is(event)) {
      const reached = placeOf(event.data);
      const open = withChange(runs.open, String(event.data.run), () => ({ reached }));
      return { ...owing(runs, event.data), open };
    }
    if (PaymentRunCompleted.is(event)) {
      return { ...runs, open: withoutEntry(runs.open, String(event.data.run)) };
    }
    return PaymentReturned.is(event) ? owing(runs, event.data) : runs;
  },

  keys(event) {
    if (PaymentRunCompleted.is(event)) return [completionKey(event.data.run)];
    if (!PaymentRunStarted.is(event)) return [];
    const { run, settlement, operatorBank } = event.data;
    const uses = operatorBank?.entry === undefined ? [] : [bankUseKey(operatorBank.entry)];
    return [startKey(run), latestRunKey(settlement), dayKey(event.time), ...uses];
  },
};

function afterStart(runs: Runs, terms: RunTerms): Runs {
  const latestTaken = Math.max(runs.latestTaken, terms.settlement);
  const taken = new Set(terms.takes);
  const run = { ...terms, carried: runs.unpaid, reached: '', payments: 0, totals: new Map() };
  return {
    ...runs,
    started: terms.run,
    latestTaken,
    passedOver: untakenUpTo(runs, latestTaken).filter((each) => !taken.has(each)),
    unpaid: [],
    open: withEntry<string, OpenRun>(runs.open, String(terms.run), run),
  };
}

function owing(runs: Runs, { member, currency, amount }: Owed): Runs {
  return { ...runs, unpaid: [...runs.unpaid, { member, currency, amount }] };
}
