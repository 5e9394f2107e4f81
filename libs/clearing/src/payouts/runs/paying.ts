import { chunksOf, type NewEvent, type Step, type StreamView } from '#kernel/ledger';
import { addToDecimal, type Amount, formatDecimal, parseDecimal } from '#kernel/money';
import { type Format, formatOf, LAST_PAYMENT_TRACE, magnitudeOf } from '../files/formats.js';
import { type BankTransfer, type Owed, PaymentOrdered } from '../payments/payment.js';
import { PART_SIZE } from '../stream.js';
import { termsSlice } from '../terms/terms.js';
import {
  type OpenRun,
  PaymentDeferred,
  PaymentRunCompleted,
  placeOf,
  runsSlice,
  sideOf,
  type UnpaidReason,
} from './run.js';

export const openRun = (stream: StreamView, run: number): OpenRun | undefined =>
  stream.state(runsSlice).open.get(String(run));

/** One amount for each member and currency that is owed or owes any, in a fixed order. */
export function netted(amounts: readonly Owed[]): Owed[] {
  const sums = new Map<string, Owed>();
  for (const owed of amounts) {
    const { member, currency } = owed;
    const before = sums.get(placeOf(owed))?.amount ?? '0';
    const amount = addToDecimal(before, parseDecimal(owed.amount));
    sums.set(placeOf(owed), { member, currency, amount });
  }
  return [...sums]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, owed]) => owed)
    .filter(({ amount }) => parseDecimal(amount) !== 0n);
}

/**
 * The appends that finish a run. `dues` follow from the log alone, and each step does nothing if
 * the run is past it, so any node can go on where another stopped, or beside it. `lost` has the vault entries
 * that are missing: a payment that needed one would spoil its whole file.
 */
export function appendsOf(
  { run, reached }: OpenRun,
  dues: readonly Owed[],
  lost: ReadonlySet<string> = new Set(),
): Step[][] {
  const whileOpen =
    (decide: (stream: StreamView, open: OpenRun) => NewEvent[]): Step =>
    (stream) => {
      const open = openRun(stream, run);
      return open ? decide(stream, open) : [];
    };
  const steps = [
    ...dues
      .filter((due) => placeOf(due) > reached)
      .map((due) =>
        whileOpen((stream, open) =>
          placeOf(due) > open.reached ? pay(stream, open, due, lost) : [],
        ),
      ),
    whileOpen((_, { settlement, payments }) => [
      PaymentRunCompleted({ run, settlement, payments }),
    ]),
  ];
  return [...chunksOf(steps, PART_SIZE)];
}

/** Orders as much of an amount as may be paid, and defers the rest. Together they are all of it. */
function pay(stream: StreamView, open: OpenRun, due: Owed, lost: ReadonlySet<string>): NewEvent[] {
  const { run, settlement } = open;
  const amount = parseDecimal(due.amount);
  const format = formatOf(due.currency);
  const defer = (rest: Amount, reason: UnpaidReason): NewEvent[] =>
    rest === 0n ? [] : [PaymentDeferred({ run, ...due, amount: formatDecimal(rest), reason })];
  const order = (part: Amount, transfer?: BankTransfer): NewEvent[] => {
    const id = `${run}-${open.payments + 1}`;
    const payment = { id, run, settlement, ...due, amount: formatDecimal(part), transfer };
    return part === 0n ? [] : [PaymentOrdered(payment)];
  };

  const transfer = format && transferOf(stream, open, due, format);
  if (typeof transfer === 'string') return defer(amount, transfer);
  if (transfer && (lost.has(transfer.bankEntry) || lost.has(open.operatorBank?.entry ?? '')))
    return defer(amount, 'bank_details_lost');
  const minimum = stream.state(termsSlice).minimums.get(due.member)?.get(due.currency) ?? 0n;
  if (amount > 0n && amount < minimum) return defer(amount, 'below_minimum');
  if (!format) return order(amount);

  const total = open.totals.get(sideOf(due.currency, amount)) ?? 0n;
  const room = least(format.maxAmount, format.maxTotal - magnitudeOf(total));
  const part = amount < 0n ? -least(-amount, room) : least(amount, room);
  return [...order(part, transfer), ...defer(amount - part, 'too_large')];
}

/** How a bank is to move an amount, or why none can. */
function transferOf(
  stream: StreamView,
  { operatorBank, ofDay, dates }: OpenRun,
  { member, amount }: Owed,
  { scheme, filesInADay, credits, debits }: Format,
): BankTransfer | UnpaidReason {
  const bank = stream.state(termsSlice).banks.get(member);
  if (bank?.entry === undefined || !bank.schemes.includes(scheme)) return 'no_bank_details';
  if (!operatorBank?.schemes.includes(scheme)) return 'no_operator_bank';
  if (ofDay >= filesInADay) return 'too_many_files';
  const { lastTrace } = stream.state(runsSlice);
  return {
    file: parseDecimal(amount) < 0n ? debits : credits,
    date: dates[scheme],
    bankVersion: bank.version,
    bankEntry: bank.entry,
    trace: scheme === 'ach' ? (lastTrace % LAST_PAYMENT_TRACE) + 1 : undefined,
  };
}

const least = (one: Amount, other: Amount): Amount => (one < other ? one : other);
