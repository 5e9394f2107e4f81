import { DateTime } from 'luxon';
import { eventType, type Instant, type Slice } from '#kernel/ledger';
import { NETWORK } from '#payments/members';

export const WEEKDAYS = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
] as const;

export interface Schedule {
  readonly every: 'day' | 'week' | 'month';
  readonly timeZone: string;
  /** `HH:MM` on the wall clock there. */
  readonly at: string;
  readonly weekday?: (typeof WEEKDAYS)[number];
  /** In a month that is too short for it, the last. */
  readonly day?: number;
}

/** With none, periods close only on request. */
export const ScheduleSet = eventType<{ schedule?: Schedule }>('ScheduleSet');

const TERMS = ['every', 'timeZone', 'at', 'weekday', 'day'] as const;

export const scheduleSlice: Slice<(Schedule & { readonly since: Instant }) | null> = {
  category: NETWORK,
  name: 'schedule',
  version: 2,
  initial: null,
  evolve(before, event) {
    if (!ScheduleSet.is(event)) return before;
    const { schedule } = event.data;
    if (!schedule) return null;
    // A deployment may set it at each start, just when a settlement has to catch up.
    const unchanged = TERMS.every((term) => schedule[term] === before?.[term]);
    return unchanged ? before : { ...schedule, since: Date.parse(event.time) };
  },
};

/** The last time that was due, at or before `now`, and the next. */
export function dueAround(schedule: Schedule, now: Instant): { last: Instant; next: Instant } {
  // A time that the clocks skip can fall on the next day, so even yesterday's may be still to come.
  const times = [-2, -1, 0, 1].map((steps) => dueIn(schedule, now, steps));
  return {
    last: Math.max(...times.filter((time) => time <= now)),
    next: Math.min(...times.filter((time) => time > now)),
  };
}

/**
 * Dates are counted on a calendar with no zone, and only then put on the wall clock. A time that the
 * clocks skip is an hour later, and one that they show twice is the first.
 */
function dueIn(
  { every, timeZone: zone, at, weekday = 'monday', day = 1 }: Schedule,
  now: Instant,
  steps: number,
): Instant {
  const start = DateTime.fromMillis(now, { zone })
    .setZone('utc', { keepLocalTime: true })
    .startOf(every)
    .plus({ [every]: steps });
  const days = {
    day: 0,
    week: WEEKDAYS.indexOf(weekday),
    month: Math.min(day, start.endOf('month').day) - 1,
  }[every];
  const wallClock = DateTime.fromISO(`${start.plus({ days }).toFormat('yyyy-MM-dd')}T${at}`, {
    zone,
  });
  return Math.min(...wallClock.getPossibleOffsets().map((each) => each.toMillis()));
}
