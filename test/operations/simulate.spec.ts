import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { temporaryFolder } from '#testing';
import {
  fileWith,
  REAL_TRAFFIC,
  run,
  SAMPLE,
  succeed,
  testWithTraffic,
  traffic,
} from '../harness/cli.js';

const [log, ...tariff] = SAMPLE;

testWithTraffic(
  'a real access log clears to the expected statements, to the millionth',
  async () => {
    const report = JSON.parse(await succeed(['simulate', ...REAL_TRAFFIC, '--json']));
    expect(report).toMatchObject(JSON.parse(readFileSync(traffic('expected.json'), 'utf8')));
  },
);

test('a log small enough to clear by hand', async () => {
  const request = (time, path, status = 200) =>
    `192.0.2.1 - - [${time} +0000] "GET ${path} HTTP/1.1" ${status} 1`;
  const lines = [
    request('01/Mar/2026:23:59:59', '/b'), // refused: 1.25 is spent of 2
    request('01/Mar/2026:23:50:00', '/a?x=1'), // charged
    '',
    request('01/Mar/2026:23:51:00', '/a'), // free
    'not a log line',
    request('01/Mar/2026:23:52:00', '/a', 404),
    request('02/Mar/2026:00:00:00', '/a'), // a new session, and charged: the free one is used up
  ];
  const terms = {
    currency: 'USD',
    sellerFee: '0.035',
    homeFee: '0',
    valueClasses: { page: '1' },
    rules: [{ seller: 'shop', valueClass: 'page' }],
    audience: [
      {
        share: 1,
        home: 'isp',
        serviceClass: 'a',
        markup: '1.25',
        sessionSeconds: 600,
        credit: '2',
      },
    ],
    redelivery: { count: 1 },
  };
  const { stdout, stderr } = await run([
    'simulate',
    fileWith(lines.join('\n')),
    '--tariff',
    fileWith(JSON.stringify(terms)),
    '--json',
  ]);

  expect(stderr).toContain('skipped line 5');
  expect(JSON.parse(stdout)).toMatchObject({
    lines: 6,
    skipped: 1,
    skippedLines: [5],
    sessions: 2,
    validations: 4,
    charges: 2,
    redeliveries: 1,
    refused: 1,
    settlements: [
      {
        day: '2026-03-01',
        statements: [
          { member: 'isp', retail: '1.250000' },
          { payable: '0.960000', carriedOut: '0.005000' },
        ],
      },
      {
        day: '2026-03-02',
        statements: [{ payable: '-1.000000' }, { payable: '0.970000', carriedOut: '0.000000' }],
      },
    ],
  });
});

test('the sample prints progress and a table, the same when piped in as gzipped UTF-16', async () => {
  const awkward = gzipSync(
    Buffer.from(`\uFEFF${readFileSync(log, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  const [plain, piped] = await Promise.all([
    run(['simulate', ...SAMPLE]),
    succeed(['simulate', '-', ...tariff], {}, awkward),
  ]);

  expect(plain.stderr).toMatch(/Cleared \d+ of \d+/);
  expect(plain.stdout).toMatch(/Statements for 2026-03-02, in USD\nMember +Sales +Purchases/);
  expect(piped).toBe(plain.stdout);
});

test('a ledger that is kept holds no address, is embedded whatever is set, and is never overwritten', async () => {
  const data = temporaryFolder();
  await succeed(['simulate', ...SAMPLE, '--data', data], {
    FARTHING_EVENTSTORE_URL: 'esdb://127.0.0.1:1?tls=false',
  });
  const events = await succeed(['export', '--data', data, '--format', 'events']);

  expect(events).toContain('"type":"Charged"');
  expect(events).not.toContain('192.0.2.');
  expect(await run(['simulate', ...SAMPLE, '--data', data])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('holds a ledger already'),
  });
});

test.each([
  [['simulate', '--help'], 0, '--tariff'],
  [['simulate', log], 2, '--tariff'],
  [['simulate', 'missing.log', ...tariff], 1, 'Cannot read missing.log'],
  [['simulate', log, '--tariff', log], 1, 'sample.log, line 1'],
  [['serve', '--port', 'http'], 2, 'A port is a number'],
  [['export', '--format', 'events'], 1, 'There is no ledger in'],
  [['rebuild', 'balanses'], 2, 'balanses is not one of'],
  [['launch'], 2, 'unknown command'],
  [[], 2, 'Usage'],
])('farthing %j exits with %d', async (parameters, expected, message) => {
  const { status, stdout, stderr } = await run(parameters);
  expect([status, stdout + stderr]).toEqual([expected, expect.stringContaining(message)]);
  expect(stderr).not.toContain('    at ');
});
