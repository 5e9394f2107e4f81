import { bankingDayAfter } from './calendars.js';

const DAY_MS = 24 * 60 * 60 * 1000;

function closedWeekdays(scheme, year) {
  const closed = [];
  for (let day = Date.UTC(year, 0, 1); day < Date.UTC(year + 1, 0, 1); day += DAY_MS) {
    const date = new Date(day).toISOString().slice(0, 10);
    const isWeekday = new Date(day).getUTCDay() % 6 !== 0;
    if (isWeekday && bankingDayAfter(scheme, day - DAY_MS, 1) !== date) closed.push(date.slice(5));
  }
  return closed.join(' ');
}

test.each([
  ['ach', 2025, '01-01 01-20 02-17 05-26 06-19 07-04 09-01 10-13 11-11 11-27 12-25'],
  // Independence Day is on a Sunday, and Juneteenth and Christmas are on Saturdays.
  ['ach', 2027, '01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25'],
  ['ach', 2023, '01-02 01-16 02-20 05-29 06-19 07-04 09-04 10-09 11-23 12-25'],
  ['sepa', 2025, '01-01 04-18 04-21 05-01 12-25 12-26'],
  ['sepa', 2027, '01-01 03-26 03-29'],
  // The latest Easter there can be, and the two cases in which its full moon is moved.
  ['sepa', 2038, '01-01 04-23 04-26'],
  ['sepa', 2049, '01-01 04-16 04-19'],
  ['sepa', 2076, '01-01 04-17 04-20 05-01 12-25'],
])('%s is closed on these weekdays of %i', (scheme, year, days) => {
  expect(closedWeekdays(scheme, year)).toBe(days);
});

test.each([
  ['ach', '2030-01-08T23:59:59Z', 1, '2030-01-09'],
  ['ach', '2030-01-09T00:00:00Z', 1, '2030-01-10'],
  ['ach', '2030-11-27T12:00:00Z', 2, '2030-12-02'],
  // It is Wednesday in Frankfurt already.
  ['sepa', '2030-01-08T23:30:00Z', 1, '2030-01-10'],
  ['sepa', '2030-04-18T12:00:00Z', 1, '2030-04-23'],
])('%s at %s, %i banking days on, is %s', (scheme, now, days, date) => {
  expect(bankingDayAfter(scheme, Date.parse(now), days)).toBe(date);
});
