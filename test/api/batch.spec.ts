import { FarthingClient } from '#sdk/client';
import { StoreUnavailable } from '#stores/drivers';
import { countOf, outcome, startNetwork } from '../harness/farthing.js';
import { interceptAppends } from '../harness/faults.js';

const outcomes = ({ items }) =>
  items.map(({ retail, code, field }) => retail ?? [code, field].join(' ').trim());

test('each item of a batch succeeds or fails alone, in its order', async () => {
  const { farthing, gazette, login } = await startNetwork();
  const { token } = await login({ credit: '0.25' });
  const page = { token, resource: '/a', valueClass: 'page' };
  const items = [
    page,
    { ...page, price: 1 },
    null,
    { ...page, token: 'junk' },
    { ...page, valueClass: 'book' },
    page,
    page,
  ];

  expect(
    outcomes(
      await new FarthingClient({ url: farthing.server.url, key: gazette.key }).chargeBatch(items),
    ),
  ).toEqual([
    '0.125000',
    'invalid_request items[1].price',
    'invalid_request items[2]',
    'invalid_token',
    'unknown_value_class valueClass',
    '0.125000',
    'credit_exceeded',
  ]);
  expect(await outcome(gazette.post('/v1/charges/batch', { items: Array(1001).fill({}) }))).toBe(
    '400 invalid_request',
  );
});

test("an item's key is that of a single charge, and the batch's key covers the items that have none", async () => {
  const { farthing, gazette, login } = await startNetwork();
  const page = { token: (await login()).token, resource: '/a', valueClass: 'page' };
  const single = await gazette.post('/v1/charges', page, 'own');
  const items = [{ ...page, idempotencyKey: 'own' }, page, page];

  const [first, second] = await Promise.all(
    [1, 2].map(() => gazette.post('/v1/charges/batch', { items }, 'batch')),
  );
  expect(second).toEqual(first);
  expect(first.items[0]).toEqual(single);
  expect(await farthing.events('Charged')).toHaveLength(3);
});

test('a full batch against one credit is exact, and a failure of the store is told for each item', async () => {
  const { farthing, gazette, login } = await startNetwork();
  const page = {
    token: (await login({ credit: '100' })).token,
    resource: '/a',
    valueClass: 'page',
  };
  const send = async (count) =>
    countOf(outcomes(await gazette.post('/v1/charges/batch', { items: Array(count).fill(page) })));

  expect(await send(1000)).toEqual({ '0.125000': 800, credit_exceeded: 200 });
  await interceptAppends(farthing, () =>
    Promise.reject(new StoreUnavailable('event store', 'gone')),
  );
  expect(await send(3)).toEqual({ store_unavailable: 3 });
});
