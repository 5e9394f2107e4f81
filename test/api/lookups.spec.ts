import { FarthingClient } from '#sdk/client';
import { codeOf, startCards } from './cards.js';

async function start() {
  const network = await startCards();
  const { url } = network.farthing.server;
  return { ...network, as: ({ key }) => new FarthingClient({ url, key }).lookups };
}

test('a key says whose it is, and anyone with one reads the tariffs', async () => {
  const { as, operator, north } = await start();

  expect(await as(operator).getCaller()).toEqual({ time: '2030-01-01T00:00:00.000Z' });
  expect((await as(north).getCaller()).member).toEqual({
    ...{ id: 'north', name: 'north' },
    ...{ roles: ['home'], suspended: false },
  });
  expect((await as(north).listTariffs()).items).toEqual([await north.get('/v1/tariffs/USD')]);
});

test('books are listed by kind, and a member gets only its own', async () => {
  const { as, operator, north, gazette, login, buy } = await start();
  const session = await login();
  await buy(session);
  const booksOf = async (caller, query) =>
    (await as(caller).listBooks(query)).items.map(({ book }) => book);

  expect(await booksOf(gazette, { owner: 'member' })).toEqual([
    'member:gazette:fees',
    'member:gazette:sales',
  ]);
  expect(await booksOf(north, { owner: 'customer' })).toEqual([
    `customer:north:${session.account}`,
  ]);
  expect(await booksOf(operator, { owner: 'operator' })).toEqual(['operator:fees']);
  expect(await booksOf(north, { owner: 'operator' })).toEqual([]);
  expect(await codeOf(booksOf(gazette, { owner: 'customer', member: 'north' }))).toBe('forbidden');
});

test("a home's cards come with their balances", async () => {
  const { as, operator, north, south, issue, insert, pay } = await start();
  await pay(await insert(await issue('5')), '1.25');

  const { items } = await as(north).listCardBalances();
  expect(items).toMatchObject([{ status: 'active', value: '5.000000', balance: '3.750000' }]);
  expect(await as(operator).listCardBalances()).toEqual({ items });
  expect(await as(south).listCardBalances()).toEqual({ items: [] });
  expect(await codeOf(as(south).listCardBalances({ member: 'north' }))).toBe('forbidden');
});

test('a vendor lists its tokens, and the operator all', async () => {
  const { as, farthing, operator, gazette } = await start();
  const admitted = { id: 'mill', name: 'mill', roles: ['home', 'seller'] };
  const mill = farthing.as((await operator.post('/v1/members', admitted)).apiKey);
  const price = { amount: '0.50', currency: 'USD' };
  await mill.post('/v1/currencies', { code: 'grain', price, signUpGrant: '3' });
  await mill.post('/v1/accounts', { user: 'u1', currency: 'grain', prepaid: true });

  const { items } = await as(mill).listTokens();
  expect(items).toMatchObject([{ code: 'grain', price: '0.500000', outstanding: '3.000000' }]);
  expect(await as(operator).listTokens()).toEqual({ items });
  expect(await as(gazette).listTokens()).toEqual({ items: [] });
});

test('a home lists the rights of an account, and a seller those against itself', async () => {
  const { as, farthing, north, south, gazette, atlas, login, buy } = await start();
  const session = await login();
  const { account, token } = session;
  const old = await buy(session, { resource: '/old', price: '1' });
  await gazette.post('/v1/redeliveries', { token, charge: old.id });
  farthing.advance(60);
  await buy(session, { resource: '/map', price: '1' }, atlas);
  farthing.advance(60);
  await buy(session, { resource: '/new', price: '1' });
  await gazette.post(`/v1/charges/${(await buy(session)).id}/refunds`, {});
  const rightsOf = async (caller, query) =>
    (await as(caller).listHeldRights(query)).items.map((each) => `${each.resource} ${each.count}`);

  expect(await rightsOf(north, { account })).toEqual(['/old 1', '/map 0', '/new 0']);
  expect(await rightsOf(gazette)).toEqual(['/old 1', '/new 0']);
  expect(await rightsOf(gazette, { maxSeconds: 120 })).toEqual(['/new 0']);
  expect(await rightsOf(gazette, { maxCount: 1 })).toEqual(['/new 0']);
  expect(JSON.stringify(await as(gazette).listHeldRights())).not.toContain(account);
  for (const other of [south, gazette])
    expect(await codeOf(rightsOf(other, { account }))).toBe('account_not_found');
  expect(await codeOf(rightsOf(atlas, { seller: 'gazette' }))).toBe('forbidden');
});
