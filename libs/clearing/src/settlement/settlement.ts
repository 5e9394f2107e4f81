import {
  eventType,
  type Instant,
  type NewEvent,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import type { Seal } from '#sdk/seals';
import type { OperatorStatement, Statement } from './statements.js';

/** It holds only cuts, so the cut that ends period `n` has revision `n - 1`. */
export const PERIODS = 'periods';

export const settlementStream = (settlement: number): string => `settlement-${settlement}`;

export interface Cut {
  readonly settlement: number;
  /** For one made by the schedule, when it was due. */
  readonly dueAt?: string;
}

/** The cut. Whatever the log has before it belongs to this period, whatever any clock says. */
export const PeriodClosed = eventType<Cut>('PeriodClosed');

export const StatementIssued = eventType<Statement & { settlement: number }>('StatementIssued');

export interface Completion {
  readonly settlement: number;
  readonly closedAt: string;
  readonly statements: number;
  readonly operator: readonly OperatorStatement[];
  /** It is in this event, so that no settlement is ever complete and not sealed. */
  readonly seal: Seal;
}

export const SettlementCompleted = eventType<Completion>('SettlementCompleted');

/** How many periods are closed. */
export const periodsSlice: Slice<number> = {
  category: PERIODS,
  name: 'periods',
  version: 1,
  initial: 0,
  evolve: (closed, event) => (PeriodClosed.is(event) ? event.data.settlement : closed),
};

/** When the last cut that the schedule made was due. */
export const lastDueSlice: Slice<string> = {
  category: PERIODS,
  name: 'last-due',
  version: 2,
  initial: '',
  evolve: (last, event) => (PeriodClosed.is(event) ? (event.data.dueAt ?? last) : last),
  keys: (event) => (PeriodClosed.is(event) && event.data.dueAt ? [dueKey(event.data.dueAt)] : []),
};

const dueKey = (dueAt: string): string => `due:${dueAt}`;

/** Nodes' clocks may differ by this much before one counts as wrong. */
const CLOCK_TOLERANCE_MS = 60 * 60 * 1000;

/** Whether a time that is in the log has yet to come, and so was written by a wrong clock. */
export const isAhead = (time: Instant, now: Instant): boolean => time > now + CLOCK_TOLERANCE_MS;

/** A cut that a clock far ahead made does not stand for the times before it, which get their own. */
export function isCutDue(stream: StreamView, dueAt: string, now: Instant): boolean {
  const last = stream.state(lastDueSlice);
  return dueAt > last || (isAhead(Date.parse(last), now) && !stream.recall(dueKey(dueAt)));
}

export const settlementSlice: Slice<{ issued: number; completed: boolean }> = {
  category: 'settlement',
  name: 'settlement',
  version: 1,
  initial: { issued: 0, completed: false },
  evolve(state, event) {
    if (StatementIssued.is(event)) return { ...state, issued: state.issued + 1 };
    return SettlementCompleted.is(event) ? { ...state, completed: true } : state;
  },
};

export function closePeriod(stream: StreamView, dueAt?: string): NewEvent<Cut> {
  return PeriodClosed({ settlement: stream.state(periodsSlice) + 1, dueAt });
}

const STATEMENTS_IN_AN_APPEND = 250;

/**
 * The next of a settlement's events that are still to be written. The statements follow from the
 * log alone, in a fixed order, so any node can go on where another stopped.
 */
export function issueStatements(
  stream: StreamView,
  statements: readonly Statement[],
  completion: Completion,
): NewEvent[] {
  const { issued, completed } = stream.state(settlementSlice);
  if (completed) return [];
  const upTo = issued + STATEMENTS_IN_AN_APPEND;
  const events = statements
    .slice(issued, upTo)
    .map((statement) => StatementIssued({ settlement: completion.settlement, ...statement }));
  return upTo < statements.length ? events : [...events, SettlementCompleted(completion)];
}
