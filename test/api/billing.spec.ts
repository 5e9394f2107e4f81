import { parse } from 'csv-parse/sync';
import { FarthingClient } from '#sdk/client';
import { openStores } from '#server';
import { outcome, startNetwork } from '../harness/farthing.js';
import { flat, startLicensing } from './licensing.js';

const clearingOf = (farthing, { key }) =>
  new FarthingClient({ url: farthing.server.url, key }).clearing;
const summary = ({ customers }) =>
  Object.fromEntries(
    customers.map(({ user, total, lines }) => [
      user,
      [Number(total), ...lines.map(({ type, amount }) => `${type} ${Number(amount)}`)],
    ]),
  );

test("a billing file has each customer's total and lines, and adds up to the statement", async () => {
  const {
    farthing,
    operator,
    north,
    south,
    gazette,
    login,
    buy,
    define,
    start,
    finish,
    settle,
    ann,
  } = await startLicensing();
  const step = () => farthing.advance(1);
  const bob = await login({ user: '=bob' });
  const first = await buy(bob, { price: '2', resource: '+1,"x"' });
  await buy(await login());
  await buy(await login({}, south));
  await define('A', flat('3'));
  await finish(await start('A'), { A: '3' });
  await gazette.post(`/v1/charges/${first.id}/refunds`, { amount: '0.4' });
  const { of } = await settle();
  step();
  await gazette.post(`/v1/charges/${first.id}/refunds`, {});
  const home = clearingOf(farthing, north);

  const billing = await home.getBilling('1');
  expect(summary(billing)).toEqual({
    '=bob': [2, 'Charged 2.5', 'Refunded -0.5'],
    ann: [3.125, 'Charged 0.125', 'RunEnded 3'],
  });
  expect(of.north.retail).toBe('5.125000');
  expect(summary(await home.getBilling('open'))).toEqual({ '=bob': [-2, 'Refunded -2'] });
  expect(Object.keys(summary(await home.getBilling('1', { account: ann })))).toEqual(['ann']);
  expect((await clearingOf(farthing, south).getBilling('1', { account: ann })).customers).toEqual(
    [],
  );

  const rows = parse(await home.getBillingFile('1'), { columns: true }).filter(
    ({ account }) => account === bob.account,
  );
  expect(rows).toMatchObject([
    { user: "'=bob", prepaid: 'false', type: 'Total', total: '2.000000', amount: '' },
    {
      type: 'Charged',
      reference: first.id,
      sellerName: 'gazette',
      resource: `'+1,"x"`,
      total: '',
      amount: '2.500000',
    },
    { type: 'Refunded', amount: '-0.500000' },
  ]);
  expect(
    (await operator.get('/v1/settlements/1/billing?member=north')).customers.map(
      ({ user }) => user,
    ),
  ).toEqual([undefined, undefined]);
  expect(await outcome(south.get('/v1/settlements/1/billing?member=north'))).toBe('403 forbidden');
  expect(await outcome(north.get('/v1/settlements/2/billing.csv'))).toBe(
    '404 settlement_not_found',
  );
});

test("a digest has one day of the home's own time zone", async () => {
  const { farthing, north, login, buy } = await startLicensing();
  for (const [time, price] of [
    ['03T03:59:59.999', '1'],
    ['03T04:00:00', '2'],
    ['04T04:59:59.999', '4'],
    ['04T05:00:00', '8'],
  ]) {
    farthing.now = Date.parse(`2030-11-${time}Z`);
    await buy(await login({ serviceClass: 'plain' }), { price });
  }
  const home = clearingOf(farthing, north);

  expect(summary(await home.getDigest('2030-11-03', { timeZone: 'America/New_York' }))).toEqual({
    ann: [6, 'Charged 2', 'Charged 4'],
  });
  expect(parse(await home.getDigestFile('2030-11-03'), { columns: true })[0].total).toBe(
    '3.000000',
  );
  expect(await home.getDigest('2030-11-05')).toEqual({ home: 'north', customers: [] });
  expect(await outcome(north.get('/v1/days/2030-02-30/digest'))).toBe('400 invalid_request');
});

test('a stale billing file waits for no projection', async () => {
  const { farthing, north, login, buy } = await startLicensing();
  await buy(await login());
  const known = await north.get('/v1/settlements/open/billing');
  await farthing.restart({}, { role: 'api', queryWaitMs: 50 });
  await buy(await login({ user: 'bob' }));

  expect(await north.get('/v1/settlements/open/billing?stale=true')).toEqual(known);
});

test('a download for many customers lets other work in between them', async () => {
  const { farthing, login, buy } = await startNetwork();
  await Promise.all(
    Array.from({ length: 200 }, async (_, n) => buy(await login({ user: `u${n}` }))),
  );
  await farthing.operator.get('/v1/settlements/open/billing?member=north');
  const stores = openStores(farthing.settings);
  const scan = stores.readStore.scan.bind(stores.readStore);
  let [inThisTurn, most] = [0, 0];
  stores.readStore.scan = (...parameters) => {
    if (inThisTurn++ === 0) setImmediate(() => (inThisTurn = 0));
    most = Math.max(most, inThisTurn);
    return scan(...parameters);
  };
  await farthing.restart({}, { stores, role: 'api' });

  expect(
    (await farthing.operator.get('/v1/settlements/open/billing?member=north')).customers,
  ).toHaveLength(200);
  expect(most).toBeLessThan(30);
});
