import { once } from 'node:events';
import { request } from 'node:http';
import { eventually } from '#testing';
import { allItems, countOf, outcome, startNetwork } from '../harness/farthing.js';

const keysOf = async (operator, id) =>
  (await operator.get(`/v1/members/${id}`)).keys.map(({ keyId }) => keyId);

test('a member is admitted once, and a repeat shows its key for a day', async () => {
  const { farthing, operator } = await startNetwork();
  const request = { id: 'mill', name: 'Mill & Søn', roles: ['seller', 'home'] };
  const first = await operator.send('POST', '/v1/members', request, { 'idempotency-key': 'k' });
  expect(first.status).toBe(201);
  expect(await outcome(operator.post('/v1/members', request))).toBe('409 member_exists');

  await farthing.restart();
  expect(await operator.post('/v1/members', request, 'k')).toEqual(first.body);
  farthing.advance(24 * 3600);
  expect(await operator.post('/v1/members', request, 'k')).toEqual({
    id: 'mill',
    keyId: first.body.keyId,
  });
  expect(await farthing.as(first.body.apiKey).get('/v1/members/mill')).toMatchObject({
    name: 'Mill & Søn',
    roles: ['home', 'seller'],
    suspended: false,
  });
  const members = await allItems(operator, '/v1/members?limit=2');
  expect(members.map(({ id }) => id)).toEqual(['atlas', 'gazette', 'mill', 'north', 'south']);
});

test('keys are issued, rotated and revoked', async () => {
  const { farthing, operator, gazette } = await startNetwork();
  const works = (client) => outcome(client.get('/v1/settlements'));
  const [firstId] = await keysOf(operator, 'gazette');

  const second = await operator.post(`/v1/members/gazette/keys/${firstId}/rotation`, {
    graceSeconds: 60,
  });
  expect([await works(gazette), await works(farthing.as(second.apiKey))]).toEqual(['ok', 'ok']);
  farthing.advance(60);
  expect(await works(gazette)).toBe('401 unauthenticated');

  const third = await operator.post(`/v1/members/gazette/keys/${second.keyId}/rotation`);
  const fourth = await operator.post('/v1/members/gazette/keys');
  expect(await works(farthing.as(second.apiKey))).toBe('401 unauthenticated');
  expect(await keysOf(operator, 'gazette')).toEqual([third.keyId, fourth.keyId]);

  await operator.delete(`/v1/members/gazette/keys/${third.keyId}`);
  await operator.delete(`/v1/members/gazette/keys/${third.keyId}`);
  expect(await works(farthing.as(third.apiKey))).toBe('401 unauthenticated');
  expect(await works(farthing.as(fourth.apiKey))).toBe('ok');
  expect(await outcome(operator.delete(`/v1/members/atlas/keys/${fourth.keyId}`))).toBe(
    '404 key_not_found',
  );
});

test('a suspended seller can only read, and the customers of a suspended home cannot buy', async () => {
  const { operator, gazette, login, buy, validate } = await startNetwork();
  const session = await login();

  await operator.post('/v1/members/gazette/suspension');
  expect(await outcome(buy(session))).toBe('403 member_suspended');
  expect(await outcome(gazette.get('/v1/balances'))).toBe('ok');
  await operator.delete('/v1/members/gazette/suspension');

  await operator.post('/v1/members/north/suspension');
  expect(await outcome(buy(session))).toBe('403 home_suspended');
  expect(await validate(session)).toMatchObject({ valid: false, reason: 'home_suspended' });
  await operator.delete('/v1/members/north/suspension');
  expect(await outcome(buy(session))).toBe('ok');
});

test('a new tariff holds at once, while a session keeps its markup and a class its currency', async () => {
  const { operator, north, gazette, login, buy } = await startNetwork();
  const session = await login();
  await operator.put('/v1/tariffs/USD', {
    sellerFee: '0',
    homeFee: '0',
    valueClasses: { page: '0.2' },
  });
  await north.put('/v1/service-classes/basic', {
    currency: 'USD',
    markup: '2',
    sessionSeconds: 60,
  });

  expect(await buy(session)).toMatchObject({ wholesale: '0.200000', retail: '0.250000' });
  expect(await buy(await login())).toMatchObject({ retail: '0.400000' });
  expect((await gazette.get('/v1/tariffs/USD')).valueClasses).toEqual({ page: '0.200000' });
  expect((await north.get('/v1/service-classes')).items[0]).toMatchObject({
    name: 'basic',
    markup: '2.000000',
  });
  const euros = { currency: 'EUR', markup: '1', sessionSeconds: 60 };
  expect(await outcome(north.put('/v1/service-classes/basic', euros))).toBe('409 currency_fixed');
});

test('another node knows a new key or class at once, and a revoked key soon', async () => {
  const { farthing, operator } = await startNetwork();
  const other = await farthing.startNode();
  await farthing.as(operator.key, other).get('/v1/members');

  const { apiKey, keyId } = await operator.post('/v1/members', {
    id: 'east',
    name: 'East',
    roles: ['home'],
  });
  const there = farthing.as(apiKey, other);
  expect(await outcome(there.get('/v1/tariffs/USD'))).toBe('ok');
  await farthing
    .as(apiKey)
    .put('/v1/service-classes/new', { currency: 'USD', markup: '1', sessionSeconds: 60 });
  expect(await outcome(there.post('/v1/sessions', { user: 'eve', serviceClass: 'new' }))).toBe(
    'ok',
  );

  await operator.delete(`/v1/members/east/keys/${keyId}`);
  await eventually(async () =>
    expect(await outcome(there.get('/v1/settlements'))).toBe('401 unauthenticated'),
  );
});

test('strangers are limited, and members only where the operator says so', async () => {
  const { farthing, operator, gazette } = await startNetwork({ FARTHING_STRANGER_RATE: '2' });
  const burst = async (client) =>
    countOf(
      await Promise.all(Array.from({ length: 20 }, () => outcome(client.get('/v1/tariffs/USD')))),
    );

  expect(await burst(farthing.as('wrong'))).toEqual({
    '401 unauthenticated': 10,
    '429 rate_limited': 10,
  });
  expect(await burst(gazette)).toEqual({ ok: 20 });
  expect((await farthing.as().send('GET', '/health/ready')).status).toBe(200);

  await operator.put('/v1/members/gazette/rate-limit', { requestsPerSecond: 5 });
  expect(await burst(gazette)).toEqual({ ok: 5, '429 rate_limited': 15 });
  farthing.advance(1);
  expect(await burst(gazette)).toEqual({ ok: 5, '429 rate_limited': 15 });
  await operator.delete('/v1/members/gazette/rate-limit');
  expect(await burst(gazette)).toEqual({ ok: 20 });
});

test('a suspended seller still learns the answer to a request that it made before', async () => {
  const { operator, gazette, login } = await startNetwork();
  const charge = { token: (await login()).token, resource: '/a', price: '1' };
  const first = await gazette.post('/v1/charges', charge, 'k');
  await operator.post('/v1/members/gazette/suspension');

  expect(await gazette.post('/v1/charges', charge, 'k')).toEqual(first);
  expect(await outcome(gazette.post('/v1/charges', charge, 'new'))).toBe('403 member_suspended');
});

test('a key that is revoked while a slow body arrives charges nothing', async () => {
  const { farthing, operator, gazette, login } = await startNetwork();
  const { token } = await login();
  const sending = request(`${farthing.server.url}/v1/charges`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${gazette.key}`,
      'content-type': 'application/json',
      expect: '100-continue',
    },
  });
  await once(sending, 'continue');
  await operator.delete(`/v1/members/gazette/keys/${(await keysOf(operator, 'gazette'))[0]}`);
  farthing.advance(1);

  const [response] = await once(
    sending.end(JSON.stringify({ token, resource: '/a', price: '1' })),
    'response',
  );
  expect(response.resume().statusCode).toBe(401);
});
