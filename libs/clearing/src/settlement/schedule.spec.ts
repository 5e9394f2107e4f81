import { dueAround } from './schedule.js';

const NEW_YORK = { timeZone: 'America/New_York', at: '00:00' };

test.each`
  what                          | schedule                                                   | now                    | last                   | next
  ${'a day of 23 hours'}        | ${{ every: 'day' }}                                        | ${'2030-03-10T12:00Z'} | ${'2030-03-10T05:00Z'} | ${'2030-03-11T04:00Z'}
  ${'a day of 25 hours'}        | ${{ every: 'day' }}                                        | ${'2030-11-03T04:00Z'} | ${'2030-11-03T04:00Z'} | ${'2030-11-04T05:00Z'}
  ${'a skipped time'}           | ${{ every: 'day', at: '02:30' }}                           | ${'2030-03-10T07:00Z'} | ${'2030-03-09T07:30Z'} | ${'2030-03-10T07:30Z'}
  ${'a time shown twice'}       | ${{ every: 'day', at: '01:30' }}                           | ${'2030-11-03T06:45Z'} | ${'2030-11-03T05:30Z'} | ${'2030-11-04T06:30Z'}
  ${'a week'}                   | ${{ every: 'week', weekday: 'sunday', at: '17:00' }}       | ${'2030-01-01T00:00Z'} | ${'2029-12-30T22:00Z'} | ${'2030-01-06T22:00Z'}
  ${'a short month'}            | ${{ every: 'month', day: 31 }}                             | ${'2032-03-01T12:00Z'} | ${'2032-02-29T05:00Z'} | ${'2032-03-31T04:00Z'}
  ${'a skipped midnight'}       | ${{ every: 'day', timeZone: 'America/Havana' }}            | ${'2024-03-10T12:00Z'} | ${'2024-03-10T05:00Z'} | ${'2024-03-11T04:00Z'}
  ${'a skip into the next day'} | ${{ every: 'day', at: '23:30', timeZone: 'America/Nuuk' }} | ${'2024-03-31T01:10Z'} | ${'2024-03-30T01:30Z'} | ${'2024-03-31T01:30Z'}
  ${'a zone east of the line'}  | ${{ every: 'month', timeZone: 'Pacific/Kiritimati' }}      | ${'2030-01-31T10:00Z'} | ${'2030-01-31T10:00Z'} | ${'2030-02-28T10:00Z'}
`('$what', ({ schedule, now, last, next }) => {
  expect(dueAround({ ...NEW_YORK, ...schedule }, Date.parse(now))).toEqual({
    last: Date.parse(last),
    next: Date.parse(next),
  });
});

test('through a whole year, each day is due once', () => {
  const due = new Set();
  for (
    let now = Date.parse('2030-01-01T12:00Z');
    now <= Date.parse('2030-12-31T12:00Z');
    now += 3 * 3_600_000
  ) {
    due.add(dueAround({ ...NEW_YORK, every: 'day', at: '01:30' }, now).last);
  }
  expect(due.size).toBe(365);
});
