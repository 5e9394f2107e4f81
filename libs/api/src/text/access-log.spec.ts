import { setImmediate as nextTurn } from 'node:timers/promises';
import { fieldsIn, parseLogLine } from './access-log.js';

const line = ({
  user = '-',
  time = '17/May/2015:10:05:03 +0000',
  request = 'GET /a?b=1 HTTP/1.1',
  rest = '200 12',
} = {}) => `192.0.2.1 - ${user} [${time}] "${request}" ${rest}`;
const usual = {
  visitor: '192.0.2.1',
  time: Date.parse('2015-05-17T10:05:03Z'),
  method: 'GET',
  path: '/a',
  status: 200,
  rest: '',
};

test.each([
  [{}, {}],
  [{ rest: '200 - "-" "an agent that is cut sho' }, { rest: ' "-" "an agent that is cut sho' }],
  [{ user: 'a name with spaces' }, {}],
  [{ time: '17/May/2015:03:35:03 -0630' }, {}],
  [{ request: 'GET /say\\"hi\\" HTTP/1.0' }, { path: '/say\\"hi\\"' }],
  [
    { request: '-', rest: '408 0' },
    { method: '-', path: '', status: 408 },
  ],
])('a line with %j counts', (parts, differences) => {
  expect(parseLogLine(line(parts))).toEqual({ ...usual, ...differences });
});

test.each([
  { rest: '200' },
  { rest: 'OK 12' },
  { time: '31/Apr/2015:10:05:03 +0000' },
  { time: '17/Mai/2015:10:05:03 +0000' },
  { time: '17/May/2015:25:05:03 +0000' },
  { time: '2015-05-17T10:05:03Z' },
])('a line with %j is skipped', (parts) => {
  expect(parseLogLine(line(parts))).toBeUndefined();
});

// With backtracking these take some twenty minutes, and a report may hold them all.
test('64 MiB of lines that are nearly all spaces are skipped, and do not hang the reader', async () => {
  for (let count = 0; count < 2048; count++) {
    expect(parseLogLine('192.0.2.1 -'.padEnd(32 * 1024 - 1) + 'x')).toBeUndefined();
    await nextTurn();
  }
});

test("a site's name before the line is not the visitor", () => {
  expect(parseLogLine(`news.example:443 ${line()}`)).toEqual(usual);
});

test.each([
  [' id=1\ttoken="a b"  price=', { id: '1', token: 'a b' }],
  [' "http://a/?price=0" "agent \\" price=0 \\"" id=1', { id: '1' }],
  [' "-" "an agent that is cut sho id=1', { id: '1' }],
  [' id=- token="" resource="/say\\"hi\\""', { resource: '/say"hi"' }],
])('the fields in %j are %j', (rest, fields) => {
  expect(Object.fromEntries(fieldsIn(rest))).toEqual(fields);
});
