import { gzipSync } from 'node:zlib';
import { FarthingClient } from '#sdk/client';
import { outcome, START, startNetwork } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { settled, sign } from './documents.js';
import { logLine } from './reports.js';

const DAY = 24 * 3600;

async function start() {
  const network = await startNetwork();
  const { farthing, gazette } = network;
  const reportsOf = ({ key }, node = farthing.server) =>
    new FarthingClient({ url: node.url, key, retries: 0 }).reports;
  let count = 0;
  const line = ({ token }, seconds, more) =>
    logLine(START + seconds * 1000, { id: `line-${++count}`, token, valueClass: 'page', ...more });
  const send = (lines, options, seller = gazette) =>
    reportsOf(seller).reportAccesses(lines.join('\n'), options);
  /** Sends each line alone, and gives what became of it. */
  async function verdicts(...lines) {
    const all = [];
    for (const each of lines) {
      const { charged, rejected } = await send([each]);
      const { code = charged ? 'charged' : 'duplicate', field = '' } = rejected[0] ?? {};
      all.push(`${code} ${field}`.trim());
    }
    return all;
  }
  return { ...network, reportsOf, line, send, verdicts };
}

test('a line is charged at its own time and tariff, and leaves nothing personal in the log', async () => {
  const { farthing, operator, gazette, login, line, send } = await start();
  const session = await login();
  farthing.advance(600);
  await operator.put('/v1/tariffs/USD', {
    sellerFee: '0.5',
    homeFee: '0',
    valueClasses: { page: '9' },
  });
  farthing.advance(2 * DAY);

  const inPath = { request: `GET /${session.token}/a` };
  expect(await send([line(session, 600, inPath), '', 'junk', line(session, 599)])).toEqual({
    charged: 2,
    duplicates: 0,
    rejected: [{ line: 3, code: 'malformed_line' }],
  });
  const charges = (await farthing.events('Charged')).map(({ data }) => data);
  expect(charges).toMatchObject([
    {
      accessedAt: '2030-01-01T00:09:59.000Z',
      resource: '/story',
      retail: '0.125000',
      sellerFee: '0.003500',
    },
    { accessedAt: '2030-01-01T00:10:00.000Z', resource: '/-/a', wholesale: '9.000000' },
  ]);
  expect((await gazette.get(`/v1/charges/${charges[0].id}`)).accessedAt).toBe(
    charges[0].accessedAt,
  );
  const log = JSON.stringify([await farthing.events(), farthing.logLines]);
  for (const secret of [session.token, '203.0.113.7', 'Mozilla', 'q=ann', 'line-1'])
    expect(log).not.toContain(secret);
});

test('a line must fall within its session, before now, and within the deadline', async () => {
  const { farthing, operator, north, reportsOf, login, line, verdicts } = await start();
  farthing.advance(100.7);
  const [expires, ends] = [await login(), await login()];
  farthing.advance(100);
  await north.delete(`/v1/sessions/${ends.id}`);

  expect(await verdicts(...[60, 71, 100, 230, 231].map((at) => line(expires, at)))).toEqual([
    'session_not_started',
    'charged',
    'charged',
    'charged',
    'line_in_future',
  ]);
  farthing.now = START + (7 * DAY + 150) * 1000;
  const last = line(ends, 200);
  expect(
    await verdicts(
      last,
      line(ends, 201),
      line(expires, 3700),
      line(expires, 3701),
      line(ends, 149),
    ),
  ).toEqual(['charged', 'session_ended', 'charged', 'session_expired', 'report_too_late']);

  await reportsOf(operator).setReportRules({ deadlineSeconds: 60 });
  expect(await reportsOf(north).getReportRules()).toEqual({
    deadlineSeconds: 60,
    excessBorneBy: 'seller',
  });
  expect(await verdicts(last, line(ends, 200))).toEqual(['duplicate', 'report_too_late']);
  expect(await outcome(north.put('/v1/report-rules', {}))).toBe('403 forbidden');
});

test('a line applies once, on two nodes at once too, and a retried upload gets its first counts', async () => {
  const { farthing, gazette, atlas, reportsOf, login, line, send } = await start();
  const session = await login();
  const lines = Array.from({ length: 30 }, () => line(session, 0));
  const other = await farthing.startNode();
  const replies = await Promise.all(
    [other, undefined, other, undefined].map((node) =>
      reportsOf(gazette, node).reportAccesses(gzipSync([...lines, ...lines].join('\r\n'))),
    ),
  );
  const sum = (name) => replies.reduce((total, each) => total + each[name], 0);
  expect([sum('charged'), sum('duplicates')]).toEqual([30, 210]);

  const more = [lines[0], line(session, 0)];
  for (let n = 0; n < 2; n++)
    expect(await send(more, { idempotencyKey: 'k' })).toMatchObject({ charged: 1, duplicates: 1 });
  expect(await send([lines[0]], {}, atlas)).toMatchObject({ charged: 1 });
  expect(await farthing.events('Charged')).toHaveLength(32);
});

test("an upload's key with other lines is refused, and charges none of them", async () => {
  const { farthing, gazette, atlas, reportsOf, login, line, send } = await start();
  const [ann, bob] = [await login(), await login({ user: 'bob' })];
  // The oldest line is rejected, and the other has the upload's own key as its id.
  const lines = [line(ann, -60), line(ann, 0, { id: 'k' })];
  const keyed = { idempotencyKey: 'k' };
  const first = await send(lines, keyed);
  expect(first).toMatchObject({ charged: 1, rejected: [{ line: 1 }] });

  await farthing.restart();
  const others = [line(bob, 0), line(ann, 1)];
  for (const other of [others, [...lines, ...others]]) {
    await expect(send(other, keyed)).rejects.toMatchObject({
      status: 422,
      code: 'idempotency_key_reused',
    });
  }
  expect(await farthing.events('Charged')).toHaveLength(1);

  const packed = gzipSync(`${lines.join('\r\n')}\r\n`);
  expect(await reportsOf(gazette).reportAccesses(packed, keyed)).toEqual(first);
  expect(await farthing.events('Repeated')).toHaveLength(1);
  expect(await send(others, keyed, atlas)).toMatchObject({ charged: 2 });
});

test('a line and an online charge with its id as the key make one charge, in either order', async () => {
  const { farthing, gazette, login, line, verdicts } = await start();
  const session = await login({ credit: '1' });
  const online = (key, price = '0.10') =>
    outcome(gazette.post('/v1/charges', { token: session.token, resource: '/story', price }, key));
  expect([await online('lost'), await online('refused', '5')]).toEqual([
    'ok',
    '402 credit_exceeded',
  ]);

  const ids = ['lost', 'refused', 'refused', 'slow'];
  expect(await verdicts(...ids.map((id) => line(session, 0, { id })))).toEqual([
    'duplicate',
    'charged',
    'duplicate',
    'charged',
  ]);
  expect(await online('slow')).toBe('422 idempotency_key_reused');
  expect(await farthing.events('Charged')).toHaveLength(3);
});

test('an old line that is reported late does not hide a newer purchase from reloads', async () => {
  const { farthing, gazette, login, line, send } = await start();
  const during = await login();
  const old = [0, 10].map((at) => line(during, at, { maxSeconds: DAY }));
  farthing.advance(2 * DAY);
  const { token } = await login();
  async function deliver() {
    const { id } = await gazette.post('/v1/deliveries', {
      token,
      url: 'https://gazette.example/story',
      resource: '/story',
      valueClass: 'page',
      currency: 'USD',
      maxSeconds: DAY,
    });
    return (await gazette.post(`/v1/deliveries/${id}/outcome`, { result: 'complete' })).status;
  }

  expect(await deliver()).toBe('charged');
  expect(await send(old)).toEqual({ charged: 1, duplicates: 1, rejected: [] });
  expect([await deliver(), await deliver()]).toEqual(['redelivered', 'redelivered']);
  expect(await farthing.events('Charged')).toHaveLength(2);
});

test('credit and uses hold across the end of a session, and go to the earliest lines', async () => {
  const { farthing, north, login, buy, line, send, verdicts } = await start();
  const [limited, counted] = [await login({ credit: '0.50' }), await login({ maxUses: 2 })];
  await Promise.all([buy(limited), buy(counted)]);
  farthing.advance(60);
  await send([line(limited, 1)]);
  for (const { id } of [limited, counted]) await north.delete(`/v1/sessions/${id}`);

  expect((await send([30, 10, 20].map((at) => line(limited, at)))).rejected).toEqual([
    { line: 1, code: 'credit_exceeded' },
  ]);
  await farthing.restart();
  expect(await verdicts(line(limited, 5), line(counted, 5), line(counted, 6))).toEqual([
    'credit_exceeded',
    'charged',
    'uses_exhausted',
  ]);
  expect(await north.get(`/v1/sessions/${limited.id}`)).toMatchObject({ spent: '0.500000' });
});

test.each([
  ['seller', ['charged', 'insufficient_funds'], { gazette: '0.1 0 0', north: '0 0.1 0.125' }],
  ['home', ['charged', 'charged'], { gazette: '0.2 0 0', north: '0 0.2 0.125' }],
])(
  'where the %s bears the excess, a prepaid balance stays above zero',
  async (excessBorneBy, expected, books) => {
    const network = await start();
    const { operator, north, login, line, verdicts } = network;
    await operator.put('/v1/report-rules', { excessBorneBy });
    const { id } = await north.post('/v1/accounts', {
      user: 'ann',
      currency: 'USD',
      prepaid: true,
    });
    await north.post(`/v1/accounts/${id}/top-ups`, { amount: '0.20', reference: 'r' });
    const session = await login();

    expect(await verdicts(line(session, 0), line(session, 0))).toEqual(expected);
    expect((await north.get(`/v1/accounts/${id}`)).balance).toBe('0.075000');
    expect(await settled(network, 'sales', 'purchases', 'retail')).toEqual(books);
  },
);

test('a refund of what the home bore goes to the home, and not to the customer', async () => {
  const network = await start();
  const { farthing, operator, gazette, login, line, send } = network;
  await operator.put('/v1/report-rules', { excessBorneBy: 'home' });
  await send([line(await login({ credit: '0' }), 0)]);
  const [{ data }] = await farthing.events('Charged');
  expect(data).toMatchObject({ borneByHome: true, retail: '0.000000', wholesale: '0.100000' });
  await gazette.post(`/v1/charges/${data.id}/refunds`, {});
  expect(await settled(network, 'net', 'retail')).toEqual({ gazette: '0 0', north: '0 0' });
});

test('each line is judged on its own', async () => {
  const network = await start();
  const { farthing, north, login, line, verdicts } = network;
  const session = await login({ confirmAbove: '1' });
  const bound = await login({ address: '203.0.113.7' });
  const { identifier } = await sign(network, { royalty: '0.10' });
  const dear = { valueClass: '', price: '2' };
  const cases = [
    [{ status: 206 }, 'charged'],
    [{ status: 304 }, 'not_delivered'],
    [{ status: 204 }, 'not_delivered'],
    [{ status: 500 }, 'not_delivered'],
    [{ request: 'HEAD /a' }, 'not_delivered'],
    [{ id: '-' }, 'invalid_request id'],
    [{ token: '' }, 'invalid_request token'],
    [{ token: 'forged' }, 'invalid_token'],
    [{ valueClass: '' }, 'invalid_request valueClass'],
    [{ valueClass: 'page valueClass=free' }, 'invalid_request valueClass'],
    [{ valueClass: 'film' }, 'unknown_value_class'],
    [{ price: '1' }, 'invalid_request price'],
    [{ valueClass: '', price: '0,10' }, 'invalid_request price'],
    [{ currency: 'EUR' }, 'wrong_currency'],
    [{ upstream: 'a', constructor: 'b' }, 'charged'],
    [dear, 'confirmation_required'],
    [{ ...dear, confirmed: '2.49' }, 'confirmation_required'],
    [{ ...dear, confirmed: 'true' }, 'charged'],
    [{ identifier: 'x' }, 'invalid_identifier'],
    [{ token: bound.token }, 'charged'],
    [{ token: bound.token, host: '203.0.113.8' }, 'address_mismatch'],
    [{ maxCount: '1' }, 'duplicate'],
    [{ maxCount: '1' }, 'charged'],
  ];
  expect(await verdicts(...cases.map(([more]) => line(session, 0, more)))).toEqual(
    cases.map(([, verdict]) => verdict),
  );

  farthing.advance(2000);
  await north.delete(`/v1/sessions/${bound.id}`);
  expect(
    await verdicts(
      line(bound, 1),
      line(session, 1800, { identifier }),
      line(session, 1799, { identifier }),
    ),
  ).toEqual(['address_unverifiable', 'document_expired', 'charged']);
  expect((await farthing.events('Charged')).at(-1).data.royalty).toBe('0.100000');
});

test('a log may pass the limit for JSON, but one that is damaged or too large charges nothing', async () => {
  const { farthing, gazette, login, line } = await start();
  const good = `${line(await login(), 0)}\n`;
  const post = async (body, type = 'text/plain') => {
    const reply = await gazette.send('POST', '/v1/access-reports', body, { 'content-type': type });
    return `${reply.status} ${reply.body.code ?? reply.body.charged}`;
  };
  expect([
    await post(gzipSync(good).subarray(0, -4)),
    await post(good + '\n'.repeat(100_000) + ' '.repeat(8e6)),
    await post(
      gzipSync(Buffer.concat([Buffer.from(good), Buffer.alloc(2 ** 26, ' ')]), { level: 1 }),
    ),
    await post(good, 'application/json'),
    await post(''),
  ]).toEqual([
    '400 invalid_request',
    '413 body_too_large',
    '413 body_too_large',
    '415 unsupported_media_type',
    '201 0',
  ]);
  expect(await farthing.events('Charged')).toEqual([]);
  expect(await post(`${' '.repeat(1000)}\n`.repeat(3000) + good)).toBe('201 1');
});

test('a store that fails is no verdict on a line', async () => {
  const { farthing, login, line, send } = await start();
  const lines = [line(await login(), 0)];
  await interceptAppends(farthing, failingAt('AccessReported'));
  await expect(send(lines)).rejects.toMatchObject({ status: 503 });
  await farthing.restart();
  expect(await send(lines)).toMatchObject({ charged: 1 });
});
