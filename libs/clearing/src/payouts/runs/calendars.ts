import type { Instant } from '#kernel/ledger';
import type { Scheme } from '../terms/bank-details.js';

const DAY_MS = 24 * 60 * 60 * 1000;
const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];

const FEDERAL_RESERVE_DATES = ['01-01', '06-19', '07-04', '11-11', '12-25'];
/** Each is the first such weekday on or after a day of the month. */
const FEDERAL_RESERVE_WEEKDAYS = [
  { month: 1, from: 15, weekday: MONDAY }, // Martin Luther King, Jr.
  { month: 2, from: 15, weekday: MONDAY }, // Washington's Birthday
  { month: 5, from: 25, weekday: MONDAY }, // Memorial Day
  { month: 9, from: 1, weekday: MONDAY }, // Labor Day
  { month: 10, from: 8, weekday: MONDAY }, // Columbus Day
  { month: 11, from: 22, weekday: THURSDAY }, // Thanksgiving
];
const TARGET_DATES = ['01-01', '05-01', '12-25', '12-26'];

/** Days are dates at midnight UTC, so that adding one never meets a change of the clocks. */
const plusDays = (day: Date, days: number): Date => new Date(day.getTime() + days * DAY_MS);
const textOf = (day: Date): string => day.toISOString().slice(0, 10);
const isAmong = (dates: readonly string[], day: Date): boolean =>
  dates.includes(textOf(day).slice(5));

/** A holiday on a Sunday closes the Monday. One on a Saturday closes nothing, unlike in government. */
function isFederalReserveHoliday(day: Date): boolean {
  const [month, date, weekday] = [day.getUTCMonth() + 1, day.getUTCDate(), day.getUTCDay()];
  return (
    isAmong(FEDERAL_RESERVE_DATES, day) ||
    (weekday === MONDAY && isAmong(FEDERAL_RESERVE_DATES, plusDays(day, -1))) ||
    FEDERAL_RESERVE_WEEKDAYS.some(
      (rule) =>
        rule.month === month &&
        rule.weekday === weekday &&
        date >= rule.from &&
        date < rule.from + 7,
    )
  );
}

function isTargetHoliday(day: Date): boolean {
  const afterEaster = (day.getTime() - easterSunday(day.getUTCFullYear()).getTime()) / DAY_MS;
  return isAmong(TARGET_DATES, day) || afterEaster === -2 || afterEaster === 1;
}

/** Gauss's method: the Sunday after the full moon that the Gregorian tables give for the spring. */
function easterSunday(year: number): Date {
  const cycle = year % 19;
  const century = Math.floor(year / 100);
  const shift = 15 + century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const days = (19 * cycle + shift) % 30;
  const early = days === 29 || (days === 28 && cycle > 10) ? 1 : 0;
  const fullMoon = new Date(Date.UTC(year, 2, 21 + days - early));
  return plusDays(fullMoon, 7 - fullMoon.getUTCDay());
}

/** Each zone's date is never behind that of UTC or of the clearing house, so no date is stale. */
const CALENDARS = {
  ach: { timeZone: 'UTC', isHoliday: isFederalReserveHoliday },
  sepa: { timeZone: 'Europe/Berlin', isHoliday: isTargetHoliday },
};

/** The day, as YYYY-MM-DD, that comes a number of a scheme's banking days after today. */
export function bankingDayAfter(scheme: Scheme, now: Instant, bankingDays: number): string {
  const { timeZone, isHoliday } = CALENDARS[scheme];
  let day = dayIn(timeZone, now);
  for (let left = bankingDays; left > 0;) {
    day = plusDays(day, 1);
    if (![SATURDAY, SUNDAY].includes(day.getUTCDay()) && !isHoliday(day)) left--;
  }
  return textOf(day);
}

function dayIn(timeZone: string, now: Instant): Date {
  const parts = new Intl.DateTimeFormat('en-US', { timeZone }).formatToParts(now);
  const part = (name: string): number => Number(parts.find(({ type }) => type === name)?.value);
  return new Date(Date.UTC(part('year'), part('month') - 1, part('day')));
}
