import { PROJECTIONS } from '#server';
import { eventually } from '#testing';
import { Farthing, outcome, startNetwork } from '../harness/farthing.js';

const withBalances = (change) =>
  PROJECTIONS.map((each) => (each.name === 'balances' ? { ...each, ...change(each) } : each));
const statusOf = async (operator, name) =>
  (await operator.get('/v1/projections')).items.find((each) => each.name === name);
const salesOf = async (seller) =>
  (await seller.get('/v1/balances')).items.find(({ book }) => book.endsWith('sales')).balance;

test("after a bug, a dry run shows the damage and the operator's rebuild mends it under load", async () => {
  const doubled = withBalances(({ project }) => ({
    project: (event) => [...project(event), ...project(event)],
  }));
  const { farthing, operator, gazette, login, buy } = await startNetwork(
    {},
    { projections: doubled },
  );
  const session = await login();
  await buy(session);
  expect(await salesOf(gazette)).toBe('0.200000');

  await farthing.restart();
  const { count, items } = await operator.post('/v1/projections/balances/dry-runs');
  expect(count).toBe(7);
  expect(items).toContainEqual({
    id: 'member:gazette:sales:USD',
    before: expect.objectContaining({ balance: '0.200000' }),
    after: expect.objectContaining({ balance: '0.100000' }),
  });

  expect(await operator.post('/v1/projections/balances/rebuilds')).toMatchObject({
    name: 'balances',
  });
  let pages = 1;
  do {
    await buy(session);
    pages++;
    expect([pages, pages + 1].map((each) => (each / 10).toFixed(6))).toContain(
      await salesOf(gazette),
    );
  } while ((await statusOf(operator, 'balances')).rebuild);
  expect(await salesOf(gazette)).toBe((pages / 10).toFixed(6));
  expect((await operator.post('/v1/projections/balances/dry-runs')).count).toBe(0);
  expect(await outcome(operator.post('/v1/projections/nothing/rebuilds'))).toBe(
    '404 projection_not_found',
  );
});

test('a failing projection names its event, holds up nothing else, and a new version replaces it', async () => {
  const failing = withBalances(() => ({
    project(event) {
      if (event.type === 'Charged') throw new Error('cannot add');
      return [];
    },
  }));
  const { farthing, operator, gazette, login, buy } = await startNetwork(
    {},
    { projections: failing },
  );
  const session = await login();
  await buy(session);
  farthing.advance(30);

  expect(await outcome(gazette.get('/v1/balances'))).toBe('503 projection_failed');
  expect(await outcome(gazette.get('/v1/balances?stale=true'))).toBe('ok');
  expect(await statusOf(operator, 'balances')).toMatchObject({
    lagSeconds: 30,
    failure: {
      stream: `account-${session.account}`,
      revision: 2,
      type: 'Charged',
      message: 'cannot add',
    },
  });
  expect(await farthing.as().get('/metrics')).toContain(
    'farthing_projection_failed{name="balances"} 1',
  );
  expect(farthing.logLines.filter((line) => line.includes('cannot add'))).toHaveLength(1);
  await buy(session);
  const { id } = await operator.post('/v1/settlements', {});
  expect((await gazette.get(`/v1/settlements/${id}`)).statements[0].sales).toBe('0.200000');

  await farthing.restart(
    {},
    { projections: withBalances(({ version }) => ({ version: version + 1 })) },
  );
  await eventually(async () => expect((await statusOf(operator, 'balances')).version).toBe(2));
  expect(await salesOf(gazette)).toBe('0.200000');
});

test('every projection gives the same documents when each event comes twice, and when rebuilt', async () => {
  const { farthing, operator, north, gazette, login, buy } = await startNetwork();
  const session = await login({ credit: '5' });
  const { id: charge } = await buy(session);
  await gazette.post('/v1/redeliveries', { token: session.token, charge });
  await north.post(`/v1/accounts/${session.account}/top-ups`, { amount: '1', reference: 'r' });
  await north.delete(`/v1/sessions/${session.id}`);
  await operator.post('/v1/settlements', {});
  const caughtUp = () =>
    eventually(async () => {
      const { items } = await operator.get('/v1/projections');
      expect(items.filter(({ position }) => position < last.position)).toEqual([]);
    });
  const [first, last] = await farthing.events().then((events) => [events[0], events.at(-1)]);
  await caughtUp();

  await farthing.server.close();
  await farthing.withStores(async ({ readStore }) => {
    const checkpoints = { name: 'sys_checkpoints' };
    const rewound = (await readStore.scan(checkpoints, { limit: 100 })).documents.map((each) => ({
      ...each,
      _position: each._position + 1,
      live: { ...each.live, position: first.position },
    }));
    await readStore.put(checkpoints, rewound);
  });
  await farthing.restart();
  await caughtUp();
  for (const { name } of PROJECTIONS) {
    expect(await operator.post(`/v1/projections/${name}/dry-runs`)).toEqual({
      count: 0,
      items: [],
    });
  }
});

test.each([
  ['readStore', 'The read models were built from another log'],
  ['vault', 'The vault belongs to another ledger'],
])("another ledger's %s is refused", async (store, message) => {
  const [farthing, other] = [await Farthing.start(), await Farthing.start()];
  await Promise.all([farthing.server.close(), other.server.close()]);

  await farthing.withStores((foreign) =>
    other.withStores((own) =>
      expect(other.restart({}, { stores: { ...own, [store]: foreign[store] } })).rejects.toThrow(
        message,
      ),
    ),
  );
});
