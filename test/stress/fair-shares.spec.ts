import { request } from 'node:http';
import { eventually } from '#testing';
import { cleanUp, countOf, outcome, startNetwork } from '../harness/farthing.js';
import { interceptAppends } from '../harness/faults.js';
import { logLine } from '../api/reports.js';

test("one seller's 22,000 waiting items leave room for another seller's charge", async () => {
  const { farthing, gazette, atlas, login, buy } = await startNetwork();
  const [session, other] = [await login(), await login({ user: 'bob' })];
  let [waiting, resume] = [0];
  const resumed = new Promise((resolve) => cleanUp((resume = resolve)));
  await interceptAppends(farthing, () => (waiting++, resumed));
  // Repeats of one charge take as much room as others, and far less time.
  const items = Array(1000).fill({
    token: session.token,
    resource: '/',
    price: '1',
    idempotencyKey: 'k',
  });
  const batches = Promise.all(
    Array.from({ length: 22 }, () => gazette.post('/v1/charges/batch', { items })),
  );
  // Requests start in order, so the batches are in by the time that these are answered.
  for (let count = 0; count < 22; count++) await atlas.get('/health/ready');

  const charge = outcome(buy(other, undefined, atlas));
  await eventually(() => expect(waiting).toBe(2), 10_000);
  resume();
  expect(await charge).toBe('ok');
  expect((await batches).flatMap((reply) => reply.items).filter(({ id }) => !id)).toEqual([]);
});

test("one seller's stalled uploads leave room for another's reports", async () => {
  const { farthing, gazette, atlas, login } = await startNetwork();
  const refused = [];
  for (let count = 0; count < 8; count++) {
    const headers = { authorization: `Bearer ${gazette.key}`, 'content-type': 'text/plain' };
    const upload = request(`${farthing.server.url}/v1/access-reports`, { method: 'POST', headers });
    upload
      .on('response', ({ statusCode }) => refused.push(statusCode))
      .on('error', () => undefined);
    upload.write(' ');
    cleanUp(() => upload.destroy());
  }
  await eventually(() => expect(refused).toEqual([503, 503, 503, 503]), 10_000);

  const line = logLine(farthing.now, { id: 'a', token: (await login()).token, valueClass: 'page' });
  const reply = await atlas.send('POST', '/v1/access-reports', line, {
    'content-type': 'text/plain',
  });
  expect(reply.body).toMatchObject({ charged: 1 });
});

describe('holds', () => {
  const hold = (seller, { token }, more) =>
    seller.post('/v1/holds', { token, resource: '/a', price: '0', ...more });

  test('of one seller leave room for those of others', async () => {
    const { gazette, atlas, login } = await startNetwork({}, { snapshotEvery: 64 });
    const session = await login();
    const placed = await Promise.all(
      Array.from({ length: 501 }, () => outcome(hold(gazette, session))),
    );

    expect(countOf(placed)).toEqual({ ok: 500, '409 too_many_holds': 1 });
    expect(await outcome(hold(atlas, session))).toBe('ok');
  });

  test.each([
    ['was ended', ({ north }, { id }) => north.delete(`/v1/sessions/${id}`)],
    ['has run out', ({ farthing }) => farthing.advance(3600)],
  ])('are captured but not extended once their session %s', async (_, end) => {
    const network = await startNetwork();
    const { gazette, login } = network;
    const session = await login();
    const { id } = await hold(gazette, session, { seconds: 7200 });
    await end(network, session);

    expect(await outcome(gazette.post(`/v1/holds/${id}/extensions`, { seconds: 86_400 }))).toBe(
      '403 session_ended',
    );
    expect(await outcome(gazette.post(`/v1/holds/${id}/capture`, {}))).toBe('ok');
  });

  test('of a download outlast their session, by a day at most', async () => {
    const { farthing, gazette, north, login } = await startNetwork();
    const session = await login();
    const sale = { token: session.token, resource: '/a', price: '1', currency: 'USD' };
    const { id } = await gazette.post('/v1/deliveries', {
      ...sale,
      url: 'https://gazette.example/a',
    });
    expect(await outcome(north.delete(`/v1/holds/${id}`))).toBe('409 delivery_under_way');
    await north.delete(`/v1/sessions/${session.id}`);
    const extend = () => outcome(gazette.post(`/v1/holds/${id}/extensions`, { seconds: 86_400 }));

    farthing.advance(60);
    expect(await extend()).toBe('ok');
    farthing.advance(86_340);
    expect(await extend()).toBe('403 session_ended');
    expect(await outcome(north.delete(`/v1/holds/${id}`))).toBe('ok');
  });

  test.each(['north', 'operator'])(
    'are found and released by %s, and by no other home',
    async (who) => {
      const network = await startNetwork();
      const { gazette, south, login } = network;
      const session = await login();
      const { id } = await hold(gazette, session, { price: '1' });
      const account = `/v1/accounts/${session.account}`;

      expect(await outcome(south.delete(`/v1/holds/${id}`))).toBe('404 hold_not_found');
      expect((await network[who].get(`${account}/holds`)).items).toMatchObject([
        { id, seller: 'gazette', retail: '1.250000' },
      ]);
      await network[who].delete(`/v1/holds/${id}`);
      expect((await network[who].get(account)).held).toBe('0.000000');
      expect(await outcome(gazette.post(`/v1/holds/${id}/capture`, {}))).toBe('409 hold_over');
    },
  );
});
