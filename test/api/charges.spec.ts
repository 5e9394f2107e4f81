import { allItems, countOf, outcome, startNetwork } from '../harness/farthing.js';

const times = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)));

async function prepaid({ north }, amount) {
  const { id } = await north.post('/v1/accounts', { user: 'ann', currency: 'USD', prepaid: true });
  await north.post(`/v1/accounts/${id}/top-ups`, { amount, reference: 'first' });
  return id;
}

describe('accounts', () => {
  test('a user has one in each currency, which only its home and the operator see', async () => {
    const { operator, north, south, login } = await startNetwork();
    const request = { user: 'ann', currency: 'USD', prepaid: true };
    const { id } = await north.post('/v1/accounts', request);
    const euros = await north.post('/v1/accounts', { ...request, currency: 'EUR' });
    await login({ user: 'bob' });

    expect((await north.post('/v1/accounts', request)).id).toBe(id);
    expect((await login()).account).toBe(id);
    expect(await outcome(north.post('/v1/accounts', { ...request, prepaid: false }))).toBe(
      '409 account_exists',
    );
    expect((await north.get('/v1/accounts?user=ann')).items.map((each) => each.id)).toEqual([
      id,
      euros.id,
    ]);
    expect((await north.get('/v1/accounts')).items.map((each) => each.user)).toEqual([
      'ann',
      'ann',
      'bob',
    ]);
    expect((await south.get('/v1/accounts?user=ann')).items).toEqual([]);
    expect(await operator.get(`/v1/accounts/${id}`)).not.toHaveProperty('user');
    for (const call of [
      south.get(`/v1/accounts/${id}`),
      south.get(`/v1/accounts/${id}/purchases`),
      south.post(`/v1/accounts/${id}/top-ups`, { amount: '1', reference: 'r' }),
      north.get('/v1/accounts/nonsense'),
    ].map(outcome)) {
      expect(await call).toBe('404 account_not_found');
    }
  });

  test('a payment reference tops up once, however it is repeated', async () => {
    const network = await startNetwork();
    const { farthing, north } = network;
    const id = await prepaid(network, '1');
    const topUp = (amount, key) =>
      north.post(`/v1/accounts/${id}/top-ups`, { amount, reference: 'pay-2' }, key);

    const replies = await times(4, (n) => topUp('2.50', n % 2 ? `key-${n}` : undefined));
    await farthing.restart();
    replies.push(await topUp('2.5'));

    expect(replies).toEqual(
      Array(5).fill({
        account: id,
        amount: '2.500000',
        currency: 'USD',
        reference: 'pay-2',
        balance: '3.500000',
      }),
    );
    expect(await outcome(topUp('3'))).toBe('409 reference_reused');
    expect(await north.get(`/v1/accounts/${id}`)).toMatchObject({
      balance: '3.500000',
      held: '0.000000',
      available: '3.500000',
    });
  });

  test('a large amount keeps every digit', async () => {
    const network = await startNetwork();
    const id = await prepaid(network, '9007199254.740993');

    expect((await network.north.get(`/v1/accounts/${id}`)).balance).toBe('9007199254.740993');
    expect(
      (await network.north.get('/v1/balances')).items.map(({ book, balance }) => [book, balance]),
    ).toEqual([
      [`customer:north:${id}`, '9007199254.740993'],
      ['member:north:funding', '-9007199254.740993'],
    ]);
  });
});

describe('charges', () => {
  test('200 at once, through two nodes, against credit for 50 give exactly 50', async () => {
    const { farthing, gazette, login, buy, validate } = await startNetwork();
    const sellers = [gazette, farthing.as(gazette.key, await farthing.startNode())];
    const session = await login({ credit: '6.25' });

    const outcomes = await times(200, (n) => outcome(buy(session, undefined, sellers[n % 2])));
    expect(countOf(outcomes)).toEqual({ ok: 50, '402 credit_exceeded': 150 });
    expect((await validate(session)).credit).toBe('0.000000');
    expect(await farthing.events('Refused')).toHaveLength(150);
    expect(await outcome(buy(session, { price: '0' }))).toBe('ok');
  });

  test('sessions of one prepaid account share its balance exactly', async () => {
    const network = await startNetwork();
    const id = await prepaid(network, '1.01');
    const sessions = [await network.login(), await network.login({ credit: '100' })];

    const outcomes = await times(30, (n) => outcome(network.buy(sessions[n % 2])));
    expect(countOf(outcomes)).toEqual({ ok: 8, '402 insufficient_funds': 22 });
    expect((await network.north.get(`/v1/accounts/${id}`)).balance).toBe('0.010000');
    expect((await network.validate(sessions[1])).credit).toBe('0.010000');
  });

  test('a price above the limit needs confirming', async () => {
    const { login, buy } = await startNetwork();
    const session = await login({ confirmAbove: '0.10' });
    expect(await outcome(buy(session))).toBe('409 confirmation_required');
    expect(await outcome(buy(session, { valueClass: 'page', confirmed: true }))).toBe('ok');
  });

  test('a repeat gets the first answer after the session, the tariff and the process are gone', async () => {
    const { farthing, operator, gazette, atlas, login, buy } = await startNetwork();
    const session = await login();
    const request = { token: session.token, resource: '/a', valueClass: 'page' };
    const send = () => gazette.send('POST', '/v1/charges', request, { 'idempotency-key': 'k' });
    const [first, ...repeats] = await times(4, send);
    const another = await atlas.post('/v1/charges', request, 'k');
    await times(12, () => buy(session));

    await operator.put('/v1/tariffs/USD', { sellerFee: '0', homeFee: '0', valueClasses: {} });
    farthing.advance(400 * 24 * 3600);
    await farthing.restart();
    for (const { status, body } of [...repeats, await send()])
      expect([status, body]).toEqual([201, first.body]);
    expect(another.id).not.toBe(first.body.id);
    expect(await outcome(gazette.post('/v1/charges', { ...request, resource: '/b' }, 'k'))).toBe(
      '422 idempotency_key_reused',
    );
    expect(await farthing.events('Charged')).toHaveLength(14);
  });

  test('a charge is seen by its seller and its home alone, and its id shows nothing of the account', async () => {
    const { north, south, gazette, atlas, login, buy } = await startNetwork();
    const session = await login();
    const startedAt = Math.floor(Date.now() / 1000);
    const [first, second] = [await buy(session), await buy(session)];

    const seen = await Promise.all(
      [gazette, north, atlas, south].map((each) => outcome(each.get(`/v1/charges/${first.id}`))),
    );
    expect(seen).toEqual(['ok', 'ok', '404 charge_not_found', '404 charge_not_found']);
    // Every customer's ids begin with the second in which they were made.
    const [time, ...pieces] = first.id.slice(4).match(/.{8}/g);
    expect(parseInt(time, 16)).toBeLessThanOrEqual(Date.now() / 1000);
    expect(parseInt(time, 16)).toBeGreaterThanOrEqual(startedAt);
    expect(
      pieces.filter((piece) => (second.id + session.account + session.id).includes(piece)),
    ).toEqual([]);
  });

  test('the books show every posting, and the trial balance is zero', async () => {
    const { operator, gazette, login, buy } = await startNetwork();
    await buy(await login());

    expect((await gazette.get('/v1/balances')).items).toEqual([
      {
        book: 'member:gazette:fees',
        currency: 'USD',
        debits: '0.003500',
        credits: '0.000000',
        balance: '-0.003500',
      },
      {
        book: 'member:gazette:sales',
        currency: 'USD',
        debits: '0.000000',
        credits: '0.100000',
        balance: '0.100000',
      },
    ]);
    expect(await outcome(gazette.get('/v1/balances?member=north'))).toBe('403 forbidden');
    expect(await allItems(operator, '/v1/balances?limit=3')).toHaveLength(7);
    expect((await operator.get('/v1/trial-balance')).items).toMatchObject([
      {
        customers: '-0.125000',
        retail: '0.125000',
        sales: '0.100000',
        operator: '0.004500',
        total: '0.000000',
      },
    ]);
  });
});

describe('redelivery', () => {
  test("is free in a later session, under the seller's conditions, and for its own sales only", async () => {
    const { farthing, north, gazette, atlas, login, buy } = await startNetwork();
    const first = await login();
    const { id: charge } = await buy(first);
    farthing.advance(7200);
    const [{ token }, bob] = [await login({ credit: '0' }), await login({ user: 'bob' })];
    const again = (more, seller = gazette) =>
      seller.post('/v1/redeliveries', { token, charge, ...more });

    expect(countOf(await times(6, () => outcome(again({ maxCount: 2 }))))).toEqual({
      ok: 2,
      '409 redelivery_count_reached': 4,
    });
    expect(await outcome(again({ maxSeconds: 7200 }))).toBe('409 redelivery_period_over');
    expect(await again({ maxSeconds: 7201 })).toMatchObject({
      charge,
      resource: '/story',
      count: 3,
    });
    expect(await outcome(again({}, atlas))).toBe('404 right_not_found');
    expect(await outcome(again({ token: bob.token }))).toBe('404 right_not_found');
    expect(await outcome(again({ token: first.token }))).toBe('403 session_expired');
    expect((await north.get(`/v1/accounts/${first.account}`)).balance).toBe('-0.125000');
  });

  test('rights are listed by the conditions, in pages, and none is used up', async () => {
    const { farthing, gazette, atlas, login, buy } = await startNetwork();
    const session = await login();
    const { token } = session;
    const sold = [];
    for (const resource of ['/old', '/used', '/b', '/c']) {
      sold.push(await buy(session, { price: '1', resource }));
      farthing.advance(10);
    }
    await buy(session, { price: '1', resource: '/elsewhere' }, atlas);
    await gazette.post('/v1/redeliveries', { token, charge: sold[1].id });
    const list = (more, query = '') =>
      gazette.post(`/v1/redelivery-rights${query}`, { token, ...more });
    const brief = ({ items }) => items.map(({ resource, count }) => `${resource} ${count}`);

    expect(brief(await list())).toEqual(['/old 0', '/used 1', '/b 0', '/c 0']);
    expect(await list({ resource: '/b' })).toMatchObject({
      items: [{ charge: sold[2].id, count: 0 }],
    });
    const conditions = { maxCount: 1, maxSeconds: 40 };
    const page = await list(conditions, '?limit=1');
    const last = await list(conditions, `?limit=1&cursor=${page.next}`);
    expect([brief(page), brief(last), last.next]).toEqual([['/b 0'], ['/c 0'], undefined]);
    farthing.advance(3600);
    expect(await outcome(list())).toBe('403 session_expired');
  });
});
