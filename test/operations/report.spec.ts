import { gzipSync } from 'node:zlib';
import { logLine } from '../api/reports.js';
import { fileWith, run } from '../harness/cli.js';
import { START, startNetwork } from '../harness/farthing.js';

async function start() {
  const { farthing, gazette, login } = await startNetwork();
  const { token } = await login();
  return {
    line: (id) => logLine(START, { id, token, valueClass: 'page' }),
    report: (parameters, input, key = gazette.key) =>
      run(
        ['report', '--url', farthing.server.url, ...parameters],
        { FARTHING_API_KEY: key },
        input,
      ),
  };
}

test('a file is sent in parts, and its bad lines keep their numbers', async () => {
  const { line, report } = await start();
  const log = [line('a'), 'junk', ...Array(2500).fill(''), line('b'), line('-'), 'junk'].join(
    '\r\n',
  );

  expect(await report([fileWith(gzipSync(log))])).toEqual({
    status: 1,
    stdout:
      'Charged: 2\nDuplicates: 0\nRejected: 3\n' +
      '  malformed_line: lines 2, 2505\n  invalid_request (id): line 2504\n',
    stderr: '',
  });
  expect(await report(['-', '--json'], Buffer.from(`\ufeff${line('a')}`, 'utf16le'))).toMatchObject(
    {
      status: 0,
      stdout: '{"charged":0,"duplicates":1,"rejected":[]}\n',
    },
  );
});

test('it says what is wrong with the key, the file or the address', async () => {
  const { report } = await start();
  const failures = await Promise.all([
    report(['-'], '', ''),
    report(['-'], '', 'wrong'),
    report(['absent.log']),
    report(['-', '--url', 'localhost:8402']),
  ]);
  expect(failures).toMatchObject([
    { status: 1, stderr: expect.stringContaining('Set FARTHING_API_KEY') },
    { status: 1, stderr: expect.stringContaining('Send a valid key') },
    { status: 1, stderr: expect.stringContaining('Cannot read absent.log') },
    { status: 2, stderr: expect.stringContaining('A URL starts with') },
  ]);
});
