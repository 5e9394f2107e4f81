import { type Instant, type NewEvent, type StreamView, timeOf } from '#kernel/ledger';
import { termsSlice } from '../terms/terms.js';
import { bankingDayAfter } from './calendars.js';
import { dayKey, PaymentRunStarted, runsSlice, type RunTerms, untakenUpTo } from './run.js';

export interface WantedRun {
  /** It must be completed. */
  readonly settlement: number;
  readonly leadDays: number;
  readonly includeEarlier?: boolean;
}

/** Earlier settlements are taken only when asked for: they may have been paid by other means. */
export function startRun(
  stream: StreamView,
  { settlement, leadDays, includeEarlier }: WantedRun,
  now: Instant,
): NewEvent<RunTerms> {
  const runs = stream.state(runsSlice);
  const untaken = untakenUpTo(runs, settlement);
  const takes = includeEarlier ? untaken : untaken.filter((each) => each === settlement);
  const previous = stream.recall(dayKey(timeOf(now)));
  return PaymentRunStarted({
    run: runs.started + 1,
    settlement,
    takes,
    passedOver: untaken.length - takes.length,
    dates: {
      ach: bankingDayAfter('ach', now, leadDays),
      sepa: bankingDayAfter('sepa', now, leadDays),
    },
    operatorBank: stream.state(termsSlice).operatorBank,
    ofDay: PaymentRunStarted.is(previous) ? previous.data.ofDay + 1 : 0,
  });
}

/** Nothing if a run has the settlement, or the schedule is no longer the one turned on at `since`. */
export function startScheduledRun(
  stream: StreamView,
  settlement: number,
  since: number,
  now: Instant,
): NewEvent[] {
  const { schedule, scheduledSince } = stream.state(termsSlice);
  const isUntaken = untakenUpTo(stream.state(runsSlice), settlement).includes(settlement);
  return isUntaken && scheduledSince === since
    ? [startRun(stream, { settlement, leadDays: schedule.leadDays }, now)]
    : [];
}
