import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import Fastify from 'fastify';
import { eventually } from '#testing';
import { controlAdmission } from '../../apps/server/src/http/admission.js';
import { cleanUp, countOf, outcome, startNetwork } from '../harness/farthing.js';
import { interceptAppends } from '../harness/faults.js';

const MIB = 2 ** 20;
const ROOM_FOR_16 = { FARTHING_MAX_REQUESTS: '16' };
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const summary = ({ status, body }) => (status < 300 ? 'ok' : `${status} ${body.code}`);

/** Its appends wait until `resume`, so whatever is answered before that has not waited for the store. */
async function startStalled(settings, users = 1) {
  const network = await startNetwork(settings);
  // One at a time, since the room may be small.
  const sessions = [];
  while (sessions.length < users)
    sessions.push(await network.login({ user: `user-${sessions.length}` }));
  const keyIssued = await network.operator.post('/v1/members/gazette/keys', {});
  const store = { waiting: 0 };
  const resumed = new Promise((resolve) => (store.resume = resolve));
  await interceptAppends(network.farthing, () => (store.waiting++, resumed));
  cleanUp(store.resume);
  // From its first request on, a node knows whose keys are whose.
  await network.gazette.get('/v1/caller');
  const purchase = (index = 0) => ({ token: sessions[index].token, resource: '/a', price: '0.01' });
  return { ...network, keyIssued, store, sessions, purchase };
}

/** Requests under way, whose replies gather as they come. */
function flood(count, send) {
  const replies = [];
  const all = Promise.all(times(count, async (index) => replies.push(await send(index))));
  const counts = () => countOf(replies.map(summary));
  return {
    replies,
    hasGot: (expected) => eventually(() => expect(counts()).toEqual(expected)),
    ended: () => all.then(counts),
  };
}

/** A charge whose body the test sends, or withholds. */
function begin({ server }, { key }, headers = {}) {
  const sending = request(`${server.url}/v1/charges`, {
    method: 'POST',
    agent: false,
    headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json', ...headers },
  });
  cleanUp(() => sending.destroy());
  const reply = new Promise((resolve) => {
    sending
      .on('error', () => undefined)
      .on('response', async (response) => {
        const body = JSON.parse(Buffer.concat(await response.toArray()));
        resolve({ status: response.statusCode, body });
      });
  });
  sending.flushHeaders();
  return Object.assign(sending, { reply });
}

async function openSocket(url) {
  const socket = connect(new URL(url).port, '127.0.0.1').on('error', () => undefined);
  cleanUp(() => socket.destroy());
  await once(socket, 'connect');
  return socket;
}

test('while the store stalls, no caller holds more of the room than it leaves, and the rest is refused', async () => {
  const { farthing, operator, gazette, atlas, north, south, login, keyIssued, store, purchase } =
    await startStalled(ROOM_FOR_16, 40);
  const charges = (seller) =>
    flood(20, (index) =>
      seller.send('POST', '/v1/charges', purchase(index + (seller === atlas ? 20 : 0))),
    );

  const floods = [charges(gazette)];
  await floods[0].hasGot({ '429 rate_limited': 12 });
  floods.push(charges(atlas));
  await floods[1].hasGot({ '429 rate_limited': 16 });
  const { apiKey } = keyIssued;
  expect(summary(await farthing.as(apiKey).send('POST', '/v1/charges', purchase()))).toBe(
    '429 rate_limited',
  );
  // Each newcomer gets in until nothing is left.
  const waiting = 12;
  await eventually(() => expect(store.waiting).toBe(waiting));
  const others = [];
  for (const home of [north, north, south]) {
    others.push(login({ user: `new-${others.length}` }, home));
    await eventually(() => expect(store.waiting).toBe(waiting + others.length));
  }
  others.push(operator.post('/v1/settlements', {}));
  await eventually(() => expect(store.waiting).toBe(waiting + 4));
  const refused = await farthing
    .as('a stranger')
    .send('POST', '/v1/settlements', {}, { 'x-correlation-id': 'late' });
  expect(summary(refused)).toBe('503 overloaded');
  expect(refused.headers.get('x-correlation-id')).toBe('late');
  for (const { headers } of [refused, floods[0].replies[0]]) {
    expect(headers.get('retry-after')).toBe('1');
    expect(headers.get('content-type')).toContain('application/problem+json');
  }

  const anyone = farthing.as();
  expect(await anyone.get('/health/live')).toEqual({ status: 'live' });
  expect(await anyone.get('/health/ready')).toEqual({ status: 'ready' });
  expect(await anyone.get('/metrics')).toContain('farthing_problems_total{code="rate_limited"} 29');
  expect((await operator.get('/v1/members')).items).toHaveLength(4);

  store.resume();
  await Promise.all(others);
  expect(await Promise.all(floods.map(({ ended }) => ended().then(({ ok }) => ok)))).toEqual([
    8, 4,
  ]);
  expect(await farthing.events('Charged')).toHaveLength(12);
  expect(await flood(8, () => gazette.send('POST', '/v1/charges', purchase())).ended()).toEqual({
    ok: 8,
  });
});

test('hanging up frees the room of a request that never began, and not of one that is at work', async () => {
  const { farthing, gazette, atlas, store, purchase } = await startStalled(ROOM_FOR_16, 8);
  const hasRoom = async (seller) =>
    (await outcome(seller.post('/v1/charges', {}))) === '400 invalid_request';
  const atWork = times(8, (index) => begin(farthing, gazette).end(JSON.stringify(purchase(index))));
  await eventually(() => expect(store.waiting).toBe(8));
  const unsent = times(4, () =>
    begin(farthing, atlas, { 'content-length': 100, expect: '100-continue' }),
  );
  await Promise.all(unsent.map((sending) => once(sending, 'continue')));
  await eventually(() => expect(store.waiting).toBe(8));
  expect(await hasRoom(atlas)).toBe(false);

  for (const sending of [...atWork, ...unsent]) sending.destroy();
  await eventually(async () => expect(await hasRoom(atlas)).toBe(true));
  expect(await hasRoom(gazette)).toBe(false);

  store.resume();
  await eventually(async () => expect(await hasRoom(gazette)).toBe(true));
});

test('large bodies take room before they arrive, and leave small ones be', async () => {
  const { farthing, gazette, login, buy } = await startNetwork();
  await flood(6, () => begin(farthing, gazette, { 'content-length': MIB }).reply).hasGot({
    '429 rate_limited': 2,
  });

  expect(await outcome(buy(await login()))).toBe('ok');
  expect(summary(await begin(farthing, gazette, { 'content-length': MIB + 1 }).reply)).toBe(
    '413 body_too_large',
  );
});

test('a body of no declared length takes room as it arrives', async () => {
  const { farthing, gazette, store, purchase } = await startStalled({}, 5);
  const padded = (index, bytes) =>
    begin(farthing, gazette).end(JSON.stringify(purchase(index)).padEnd(bytes)).reply;
  const admitted = flood(4, (index) => padded(index, MIB));
  await eventually(() => expect(store.waiting).toBe(4));

  expect(summary(await padded(4, 10_000))).toBe('429 rate_limited');
  store.resume();
  expect(await admitted.ended()).toEqual({ ok: 4 });
  expect(summary(await padded(4, MIB))).toBe('ok');
});

test('one seller can have 64 batches of 100 under way', async () => {
  const { gazette, store, purchase } = await startStalled({}, 64);
  const batches = flood(64, (index) => {
    // Repeats of one charge take as much room as 100 others, and far less time.
    const items = Array(100).fill({ ...purchase(index), idempotencyKey: 'k'.repeat(36) });
    return gazette.send('POST', '/v1/charges/batch', { items });
  });
  // The others wait for their turn, and none is refused.
  await eventually(() => expect(store.waiting).toBe(19));

  store.resume();
  expect(await batches.ended()).toEqual({ ok: 64 });
  expect(batches.replies.flatMap(({ body }) => body.items.filter(({ id }) => id))).toHaveLength(
    6400,
  );
});

test('queries that wait for a projection are bounded, and take no room from commands', async () => {
  const { farthing, gazette, login, buy } = await startNetwork(ROOM_FOR_16);
  await farthing.restart({}, { role: 'api', queryWaitMs: 600_000 });
  const session = await login();
  const queries = flood(10, () => gazette.send('GET', '/v1/balances'));

  await queries.hasGot({ '429 rate_limited': 8 });
  expect(await outcome(buy(session))).toBe('ok');
  await farthing.startNode({ role: 'worker' });
  expect(await queries.ended()).toEqual({ ok: 2, '429 rate_limited': 8 });
});

test('silent connections give way to new ones, and one with a request under way does not', async () => {
  const { farthing, gazette, store, purchase } = await startStalled({
    FARTHING_MAX_CONNECTIONS: '10',
  });
  const charging = begin(farthing, gazette).end(JSON.stringify(purchase()));
  await eventually(() => expect(store.waiting).toBe(1));

  const farewells = [];
  for (let count = 0; count < 30; count++)
    (await openSocket(farthing.server.url)).on('data', (bytes) => farewells.push(String(bytes)));
  await eventually(() => expect(farewells.length).toBeGreaterThan(20));
  expect(farewells[0]).toMatch(/^HTTP\/1.1 503[^]*Retry-After: 1[^]*"code":"overloaded"/);

  expect(await farthing.as().get('/health/live')).toEqual({ status: 'live' });
  store.resume();
  expect(summary(await charging.reply)).toBe('ok');
});

test('a caller that reads no reply is cut off, and its room comes back', async () => {
  const fastify = Fastify({ forceCloseConnections: true });
  controlAdmission(
    fastify,
    { maxRequests: 8, maxConnections: 100, patienceMs: 200 },
    () => undefined,
  );
  const sockets = [];
  const reply = Buffer.alloc(32 * MIB);
  fastify.get('/large', async ({ socket }) => (sockets.push(socket), reply));
  fastify.get('/small', async () => 'ok');
  const url = await fastify.listen({ host: '127.0.0.1', port: 0 });
  cleanUp(() => fastify.close());

  // Those behind the first of a pipeline are never told by Node that their connection is gone.
  (await openSocket(url)).write('GET /large HTTP/1.1\r\nHost: test\r\n\r\n'.repeat(10));
  await eventually(() =>
    expect(sockets.map(({ destroyed }) => destroyed)).toEqual([true, true, true, true]),
  );
  await eventually(async () => expect((await fetch(`${url}/small`)).status).toBe(200));
});
