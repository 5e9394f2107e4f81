import { openStores } from '#server';
import { eventually } from '#testing';
import { outcome } from '../harness/farthing.js';
import { failingAt } from '../harness/faults.js';
import { codeOf } from './cards.js';
import {
  expectNoResendAfterDiscard,
  startReceiver,
  startSeller,
  verify,
  webhooksOf,
} from './webhooks.js';

const DAY = 24 * 60 * 60;
const DELIVERED = 'delivered 204';
const pages = (count) => Array.from({ length: count }, (_, page) => `/${1000 + page}`);
const hang = () => undefined;

describe('endpoints', () => {
  test('later events come signed, just as the feed has them', async () => {
    const { farthing, webhooks, sell, subscribe, logged } = await startSeller();
    await sell('/before');
    const receiver = await subscribe(undefined, {});
    await sell('/naïve "✓"');
    const [request] = await receiver.until(1);

    const event = (await webhooks.readFeed()).items.at(-1);
    expect(verify(receiver.secret, request, farthing.now)).toEqual(event);
    expect(request.headers).toMatchObject({
      'webhook-id': event.id,
      'content-type': 'application/json',
    });
    const forged = { ...request, body: request.body.replace('0.100000', '9.100000') };
    expect(() => verify(receiver.secret, forged, farthing.now)).toThrow('No matching signature');
    await logged(receiver, [DELIVERED]);
    expect(await webhooks.getDelivery(receiver.id, event.id)).toEqual({
      event: event.id,
      type: 'charge.created',
      status: 'delivered',
      attempts: [{ time: event.timestamp, status: 204 }],
    });
  });

  test('the URL and the secret are in the vault alone, are shown to a repeat for a day, and go with the endpoint', async () => {
    const { farthing, webhooks } = await startSeller();
    const terms = { url: 'http://127.0.0.1:8799/in?token=hush', types: ['statement.issued'] };
    const register = () => webhooks.registerEndpoint(terms, { idempotencyKey: 'once' });
    const first = await register();

    expect(await register()).toEqual(first);
    farthing.advance(DAY);
    expect(await register()).toEqual({ id: first.id, ...terms });
    expect(await webhooks.listEndpoints()).toEqual({
      items: [
        { id: first.id, ...terms, registeredAt: expect.any(String), status: 'active', pending: 0 },
      ],
    });
    const written = JSON.stringify([await farthing.events(), farthing.logLines]);
    for (const secret of [first.secret.slice(6), 'hush']) expect(written).not.toContain(secret);
    expect(await farthing.vaultIds('webhook-')).toHaveLength(2);

    await webhooks.changeEndpoint(first.id, { ...terms, url: 'http://127.0.0.1:8799/other' });
    await webhooks.rotateSecret(first.id);
    await webhooks.removeEndpoint(first.id);
    await webhooks.removeEndpoint(first.id);
    expect(await codeOf(webhooks.getEndpoint(first.id))).toBe('endpoint_not_found');
    await eventually(async () => expect(await farthing.vaultIds('webhook-')).toEqual([]));
  });

  test('after a rotation both secrets verify, until the grace ends', async () => {
    const { farthing, webhooks, sell, subscribe } = await startSeller();
    const receiver = await subscribe();
    const { secret } = await webhooks.rotateSecret(receiver.id, { graceSeconds: 60 });
    await sell('/during');
    const [during] = await receiver.until(1);
    for (const each of [receiver.secret, secret])
      expect(verify(each, during, farthing.now)).toEqual(during.event);

    farthing.advance(60);
    await eventually(async () => expect(await farthing.vaultIds('webhook-secret')).toHaveLength(1));
    await sell('/after');
    const [, after] = await receiver.until(2);
    expect(verify(secret, after, farthing.now)).toEqual(after.event);
    expect(() => verify(receiver.secret, after, farthing.now)).toThrow('No matching signature');
  });

  test('a pause keeps the place, and a type that is added brings no history', async () => {
    const { operator, webhooks, sell, subscribe, logged } = await startSeller();
    const [receiver, witness] = [await subscribe(), await subscribe()];
    await webhooks.pauseEndpoint(receiver.id);
    await operator.post('/v1/members/gazette/keys', {});
    await sell('/kept');
    await logged(witness, [DELIVERED]);
    expect(receiver.requests).toEqual([]);

    expect(
      await webhooks.changeEndpoint(receiver.id, { url: `${receiver.url}/moved` }),
    ).toMatchObject({
      status: 'paused',
      pauseReason: 'requested',
    });
    await operator.put('/v1/members/gazette/rate-limit', { requestsPerSecond: 100_000 });
    await webhooks.resumeEndpoint(receiver.id);
    const items = await logged(receiver, [DELIVERED, DELIVERED]);
    expect(items.map(({ type }) => type)).toEqual(['charge.created', 'member.rate_limit_set']);
    expect(receiver.requests.map(({ path }) => path)).toEqual(['/moved', '/moved']);
  });

  test('bad requests name their field, and no member reaches the endpoints or events of another', async () => {
    const { farthing, gazette, atlas, operator, webhooks, subscribe } = await startSeller();
    const { id, url } = await subscribe();
    const [first, second] = (await webhooks.readFeed()).items.map((event) => event.id);
    const [foreign] = (await atlas.get('/v1/feed')).items;
    const path = `/v1/webhook-endpoints/${id}`;
    const cases = [
      ['/v1/webhook-endpoints', {}, '400 url'],
      ['/v1/webhook-endpoints', { url: 'ftp://127.0.0.1/' }, '400 url'],
      ['/v1/webhook-endpoints', { url: 'http://ann:word@127.0.0.1/' }, '400 url'],
      ['/v1/webhook-endpoints', { url, types: [] }, '400 types'],
      ['/v1/webhook-endpoints', { url, types: ['Charged'] }, '400 types[0]'],
      [`${path}/rotation`, { graceSeconds: -1 }, '400 graceSeconds'],
      [`${path}/replay`, {}, '400 event'],
      [`${path}/replay`, { from: first }, '400 to'],
      [`${path}/replay`, { event: first, to: second }, '400 to'],
      [`${path}/replay`, { from: second, to: first }, '400 to'],
      [`${path}/replay`, { event: foreign.id }, '404 event'],
      [`${path}/replay`, { from: foreign.id, to: second }, '404 from'],
    ];
    for (const [route, body, expected] of cases) {
      const { status, body: problem } = await gazette.send('POST', route, body);
      expect([body, `${status} ${problem.field}`]).toEqual([body, expected]);
    }

    const other = webhooksOf(farthing, atlas);
    const attempts = [
      other.getEndpoint(id),
      other.changeEndpoint(id, { url }),
      other.pauseEndpoint(id),
      other.rotateSecret(id),
      other.removeEndpoint(id),
      other.listDeliveries(id),
      other.getDelivery(id, first),
      other.replay(id, { event: foreign.id }),
    ];
    expect(new Set(await Promise.all(attempts.map(codeOf)))).toEqual(
      new Set(['endpoint_not_found']),
    );
    expect(await codeOf(webhooks.getDelivery(id, first))).toBe('webhook_delivery_not_found');
    expect(await outcome(operator.get(path))).toBe('403 forbidden');

    const more = await Promise.all(pages(12).map(() => codeOf(webhooks.registerEndpoint({ url }))));
    expect(more.filter((code) => code === 'too_many_endpoints')).toHaveLength(3);
    expect(await farthing.vaultIds('webhook-')).toHaveLength(20);
  });

  test('loopback is refused unless the operator allows it, by address at once and by name on sending', async () => {
    const { farthing, gazette, webhooks, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe();
    await farthing.restart({ FARTHING_GATEWAY_ALLOW: '' });
    const { body } = await gazette.send('POST', '/v1/webhook-endpoints', { url: receiver.url });
    expect(body).toMatchObject({ status: 400, field: 'url' });

    const named = await webhooks.registerEndpoint({
      url: receiver.url.replace('127.0.0.1', 'localhost'),
    });
    await sell('/a');
    await logged(named, ['pending forbidden']);
    await logged(receiver, ['pending forbidden']);
    expect(receiver.requests).toEqual([]);
  });
});

describe('failures', () => {
  test("a retry waits for the ledger's clock, and has the same id and body under a new signature", async () => {
    const { farthing, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe(() => 500);
    await sell('/a');
    const [{ nextAttemptAt }] = await logged(receiver, ['pending 500']);
    expect(Date.parse(nextAttemptAt) - farthing.now).toBe(5000);

    farthing.advance(5);
    await logged(receiver, ['pending 500 500']);
    receiver.answer = () => 200;
    await farthing.restart();
    farthing.advance(600);
    await logged(receiver, ['delivered 500 500 200']);

    const sent = receiver.requests.map(({ headers, body }) => headers['webhook-id'] + body);
    expect([sent.length, new Set(sent).size]).toEqual([3, 1]);
    expect(verify(receiver.secret, receiver.requests[2], farthing.now).data.resource).toBe('/a');
  });

  test('a redirect is a failure and is not followed, and an endless reply is cut off', async () => {
    const { sell, subscribe, logged } = await startSeller();
    const elsewhere = await startReceiver();
    const moved = await subscribe(
      (_, response) => void response.writeHead(307, { location: elsewhere.url }).end(),
    );
    const endless = await subscribe((_, response) => {
      const more = () => response.write(Buffer.alloc(1 << 20));
      response.on('drain', more);
      more();
    });
    await sell('/a');

    await logged(moved, ['pending 307']);
    await logged(endless, ['delivered 200']);
    expect(elsewhere.requests).toEqual([]);
  });

  test('silence and a dropped connection are logged as such, and 410 pauses the endpoint', async () => {
    const { webhooks, sell, subscribe, logged } = await startSeller({
      FARTHING_GATEWAY_TIMEOUT: '1',
    });
    const silent = await subscribe(hang);
    const dropping = await subscribe((_, response) => void response.destroy());
    const busy = await subscribe((_, response) => (response.setHeader('retry-after', '120'), 429));
    const gone = await subscribe(() => 410);
    await sell('/a');

    await logged(silent, ['pending timeout']);
    await logged(dropping, ['pending failed']);
    expect(await logged(busy, ['pending 429'])).toMatchObject([
      { nextAttemptAt: '2030-01-01T00:02:00.000Z' },
    ]);
    await logged(gone, ['pending 410']);
    expect((await webhooks.readFeed({ type: 'webhook_endpoint.paused' })).items).toMatchObject([
      { data: { endpoint: gone.id, reason: 'gone' } },
    ]);
    gone.answer = () => 204;
    await webhooks.resumeEndpoint(gone.id);
    await logged(gone, ['delivered 410 204']);
  });

  test('an endpoint that hangs delays no other, no command and no query, nor the stop of the node', async () => {
    const { farthing, webhooks, sell, subscribe, logged } = await startSeller({
      FARTHING_GATEWAY_TIMEOUT: '9999',
    });
    const [stuck, sound] = [await subscribe(hang), await subscribe()];
    await sell('/first');
    await stuck.until(1);
    await sell(...pages(20));

    await logged(sound, Array(21).fill(DELIVERED));
    expect((await webhooks.readFeed({ type: 'charge.created' })).items).toHaveLength(21);
    expect(stuck.resources()).toEqual(['/first']);

    stuck.answer = () => 204;
    await farthing.restart();
    await logged(stuck, Array(21).fill(DELIVERED));
    expect(stuck.resources()).toEqual([...pages(20), '/first', '/first']);
  });

  test('a backlog costs a dead endpoint a few requests, and the log an event for each hundred', async () => {
    const { farthing, webhooks, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe(() => 503);
    await webhooks.pauseEndpoint(receiver.id);
    await Promise.all(pages(208).map((page) => sell(page)));
    await webhooks.readFeed();
    await webhooks.resumeEndpoint(receiver.id);
    await logged(receiver, Array(8).fill('pending 503'));
    expect(await webhooks.getEndpoint(receiver.id)).toMatchObject({
      pending: 8,
      restsUntil: '2030-01-01T00:00:05.000Z',
    });

    receiver.answer = () => 204;
    await webhooks.resumeEndpoint(receiver.id);
    await logged(receiver, [...Array(8).fill('delivered 503 204'), ...Array(200).fill(DELIVERED)]);
    expect([...new Set(receiver.resources())]).toEqual(pages(208));
    expect(receiver.requests).toHaveLength(216);
    const rounds = await farthing.events('WebhookRoundEnded');
    expect(rounds.map(({ data }) => data.attempts.length)).toEqual([8, 100, 100, 8]);
  });

  test('an event that the receiver cannot take is given up alone, and can be replayed', async () => {
    const { farthing, webhooks, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe(({ data }) => (data.resource === '/poison' ? 500 : 204));
    await sell('/poison');
    await logged(receiver, ['pending 500']);
    await sell('/sound');
    for (let attempts = 2; attempts <= 10; attempts++) {
      farthing.advance(DAY);
      await logged(receiver, [
        (attempts < 10 ? 'pending' : 'failed') + ' 500'.repeat(attempts),
        DELIVERED,
      ]);
    }
    const { items } = await webhooks.listDeliveries(receiver.id, { status: 'failed' });
    expect(items).toHaveLength(1);

    receiver.answer = () => 204;
    await webhooks.replay(receiver.id, { event: items[0].event });
    await logged(receiver, [`delivered${' 500'.repeat(10)} 204`, DELIVERED]);
  });

  test('an endpoint whose URL the vault has lost waits, and works again once it is set', async () => {
    const { farthing, webhooks, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe();
    const entries = await farthing.vaultIds('webhook-url');
    await farthing.withStores(({ vault }) => vault.erase(entries));
    await sell('/a');
    await logged(receiver, ['pending unavailable']);

    await webhooks.changeEndpoint(receiver.id, { url: receiver.url });
    await logged(receiver, ['delivered unavailable 204']);
  });
});

test("a span is replayed with both its ends and in the endpoint's types, one span at a time", async () => {
  const { operator, webhooks, sell, subscribe, logged } = await startSeller();
  await sell('/a', '/b');
  await operator.post('/v1/members/gazette/keys', {});
  await sell('/c', '/d');
  const [a, b, c] = (await webhooks.readFeed({ type: 'charge.created' })).items.map(({ id }) => id);
  const receiver = await subscribe();
  await webhooks.pauseEndpoint(receiver.id);
  await webhooks.replay(receiver.id, { from: a, to: a });
  expect((await webhooks.getEndpoint(receiver.id)).replay).toEqual({ from: a, to: a });
  expect(await codeOf(webhooks.replay(receiver.id, { from: b, to: c }))).toBe('replay_under_way');

  await webhooks.cancelReplay(receiver.id);
  await webhooks.replay(receiver.id, { from: b, to: c });
  await webhooks.resumeEndpoint(receiver.id);
  await logged(receiver, [DELIVERED, DELIVERED]);
  expect(receiver.resources()).toEqual(['/b', '/c']);
  expect((await webhooks.getEndpoint(receiver.id)).replay).toBeUndefined();
});

describe('what was delivered is not sent again', () => {
  test('after the read models are discarded', () => expectNoResendAfterDiscard());

  test('by the node that takes over from another', async () => {
    const { farthing, sell, subscribe, logged } = await startSeller();
    const receiver = await subscribe();
    await sell('/a');
    await receiver.until(1);
    const first = farthing.server;
    farthing.server = await farthing.startNode();
    await sell('/b');
    await receiver.until(2);
    await first.close();
    await sell('/c');

    await logged(receiver, [DELIVERED, DELIVERED, DELIVERED]);
    expect(receiver.resources()).toEqual(['/a', '/b', '/c']);
  });
});

test('a round that cannot be recorded is not sent again by its node, but is by the next', async () => {
  const { farthing, sell, subscribe, logged } = await startSeller();
  const stores = openStores(farthing.settings);
  const append = stores.events.append.bind(stores.events);
  stores.events.append = async (each) => {
    failingAt('WebhookRoundEnded')(each.events.map(({ type }) => type));
    return append(each);
  };
  await farthing.restart({}, { stores });
  const receiver = await subscribe();
  await sell('/a');
  const faults = () => farthing.logLines.filter((line) => line.includes(`Endpoint ${receiver.id}`));
  await eventually(() => expect(faults().length).toBeGreaterThan(1));
  expect(receiver.requests).toHaveLength(1);

  await farthing.restart();
  const [{ event }] = await logged(receiver, [DELIVERED]);
  expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual([event, event]);
});
