import { eventually } from '#testing';
import { countOf, outcome, startNetwork } from '../harness/farthing.js';
import { startCards } from './cards.js';

async function withHolds(balance, session = {}) {
  const network = await startNetwork();
  const { north, gazette } = network;
  const { id } = await north.post('/v1/accounts', {
    user: 'ann',
    currency: 'USD',
    prepaid: !!balance,
  });
  if (balance) await north.post(`/v1/accounts/${id}/top-ups`, { amount: balance, reference: 'r' });
  const started = await network.login({ serviceClass: 'plain', ...session });
  return {
    ...network,
    session: started,
    hold: (price, more) =>
      gazette.post('/v1/holds', { token: started.token, resource: '/a', price, ...more }),
    capture: (hold, body = {}, key) => gazette.post(`/v1/holds/${hold.id}/capture`, body, key),
    account: () => north.get(`/v1/accounts/${id}`),
  };
}

test.each([
  ['a balance', '5000', {}, '402 insufficient_funds'],
  ['a credit', undefined, { credit: '5000' }, '402 credit_exceeded'],
  ['five uses', undefined, { maxUses: 5 }, '403 uses_exhausted'],
])(
  'of six parallel holds of 1,000 against %s, five pass, and they stop a charge too',
  async (_, balance, terms, refusal) => {
    const { hold, buy, session, account } = await withHolds(balance, terms);

    expect(countOf(await Promise.all([1, 2, 3, 4, 5, 6].map(() => outcome(hold('1000')))))).toEqual(
      { ok: 5, [refusal]: 1 },
    );
    expect(await outcome(buy(session))).toBe(refusal);
    expect((await account()).held).toBe('5000.000000');
  },
);

test('a part is captured once, at the rates of the hold and after its session, and the rest is freed', async () => {
  const { operator, north, gazette, atlas, session, hold, capture, account } = await withHolds(
    '5',
    { serviceClass: 'basic' },
  );
  const held = await hold('2');
  expect(await account()).toMatchObject({
    balance: '5.000000',
    held: '2.500000',
    available: '2.500000',
  });
  expect(
    await outcome(
      north.post('/v1/transfers', {
        from: session.account,
        to: (await north.post('/v1/cards', { value: '0', currency: 'USD' })).account,
        amount: '3',
      }),
    ),
  ).toBe('402 insufficient_funds');
  await operator.put('/v1/tariffs/USD', { sellerFee: '0.5', homeFee: '0', valueClasses: {} });
  await north.delete(`/v1/sessions/${session.id}`);

  expect(await outcome(capture(held, { price: '2.000001' }))).toBe('400 invalid_request');
  expect(await outcome(atlas.post(`/v1/holds/${held.id}/capture`, {}))).toBe('404 hold_not_found');
  const charge = await capture(held, { price: '1' }, 'k');
  expect(await capture(held, { price: '1' }, 'k')).toEqual(charge);
  expect([
    await outcome(capture(held)),
    await outcome(gazette.delete(`/v1/holds/${held.id}`)),
  ]).toEqual(Array(2).fill('409 hold_over'));
  expect(await account()).toMatchObject({ balance: '3.750000', held: '0.000000' });
  expect((await gazette.get('/v1/settlements/open/lines')).items).toMatchObject([
    { reference: charge.id, fees: '0.035000' },
  ]);
  expect((await gazette.get(`/v1/holds/${held.id}`)).status).toBe('captured');
});

test('a hold that is released or has expired cannot be captured, and frees its money at once', async () => {
  const { farthing, gazette, hold, capture, account } = await withHolds('2', { credit: '2' });
  await farthing.restart({}, { role: 'api' });
  const [released, expiring] = [await hold('1'), await hold('1', { seconds: 10 })];
  await gazette.delete(`/v1/holds/${released.id}`);
  await gazette.delete(`/v1/holds/${released.id}`);
  farthing.advance(9);
  await gazette.post(`/v1/holds/${expiring.id}/extensions`, { seconds: 5 });
  farthing.advance(4);
  expect(await outcome(hold('2'))).toBe('402 credit_exceeded');

  farthing.advance(1);
  expect(await outcome(hold('2'))).toBe('ok');
  // A node whose clock is behind must not capture what has been promised again.
  farthing.advance(-5);
  expect([await outcome(capture(released)), await outcome(capture(expiring))]).toEqual(
    Array(2).fill('409 hold_over'),
  );
  expect((await account()).balance).toBe('2.000000');
});

test('a hold expires though nobody was serving and nobody asks', async () => {
  const { farthing, hold } = await withHolds('1');
  const { id } = await hold('1');
  await farthing.server.close();
  farthing.advance(300);
  await farthing.restart();

  await eventually(async () =>
    expect(await farthing.events('HoldExpired')).toMatchObject([{ data: { id }, actor: 'system' }]),
  );
});

test("a card's hold takes a bill of its own, stays behind in a transfer, and ends with the card", async () => {
  const { farthing, anyone, gazette, issue, insert, transferRequest, stateOf } = await startCards();
  const card = await issue('5', { expiresAt: '2030-01-01T00:01:00Z' });
  const session = await insert(card);
  const item = { price: '2', resource: '/a' };
  const request = { ...item, bill: session.signHold({ seller: 'gazette', ...item }) };

  expect(await outcome(gazette.post('/v1/charges', request))).toBe('403 invalid_signature');
  expect((await gazette.post('/v1/holds', request)).expiresAt).toBe('2030-01-01T00:01:00.000Z');
  expect(await outcome(gazette.post('/v1/holds', request))).toBe('409 bill_used');
  await anyone.post(
    '/v1/card-transfers',
    transferRequest([session], await insert(await issue('0'))),
  );
  expect(await stateOf(card)).toBe('active 2.000000 0');
  farthing.advance(60);
  await eventually(async () => expect(await stateOf(card)).toBe('expired 0.000000 0'));
});

describe('vouchers', () => {
  const terms = { amount: '5', currency: 'USD' };

  test('one of many parallel redemptions through two nodes wins, and opens the only account', async () => {
    const { farthing, operator, north, south } = await startNetwork();
    const homes = [north, farthing.as(north.key, await farthing.startNode())];
    const { id, code } = await north.post('/v1/vouchers', terms, 'k');
    expect(code).toMatch(/^([0-9A-HJKMNP-TV-Z]{5}-){3}[0-9A-HJKMNP-TV-Z]{5}$/);
    expect((await north.post('/v1/vouchers', terms, 'k')).code).toBe(code);
    expect(await outcome(south.post('/v1/voucher-redemptions', { code, user: 'ann' }))).toBe(
      '404 voucher_not_found',
    );

    const typed = ` ${code.toLowerCase().replaceAll('-', ' ').replaceAll('0', 'o').replaceAll('1', 'l')}`;
    const redeem = (n) =>
      outcome(
        homes[n % 2].post(
          '/v1/voucher-redemptions',
          { code: typed, user: `user ${n}` },
          `key ${n}`,
        ),
      );
    const outcomes = await Promise.all(Array.from({ length: 20 }, (_, n) => redeem(n)));
    expect(countOf(outcomes)).toEqual({ ok: 1, '409 voucher_unusable': 19 });
    expect(await redeem(outcomes.indexOf('ok'))).toBe('ok');

    const { items } = await north.get('/v1/accounts');
    expect(items).toMatchObject([{ user: `user ${outcomes.indexOf('ok')}`, prepaid: true }]);
    expect((await operator.get('/v1/trial-balance')).items).toMatchObject([
      { customers: '5.000000', funding: '-5.000000' },
    ]);
    expect((await north.get(`/v1/vouchers/${id}`)).status).toBe('redeemed');
    expect(JSON.stringify(await farthing.events())).not.toContain(code.slice(0, 11));
  });

  test('one that the account cannot take stays good, and one that is cancelled or expired does not', async () => {
    const { farthing, north, south } = await startNetwork();
    await north.post('/v1/accounts', {
      user: 'ann',
      currency: 'USD',
      prepaid: true,
      balanceLimit: '1',
    });
    const issue = (more) => north.post('/v1/vouchers', { ...terms, ...more });
    const [kept, cancelled, expired] = [
      await issue(),
      await issue(),
      await issue({ expiresAt: '2030-01-01T00:01:00Z' }),
    ];
    const redeem = ({ code }, user = 'bob') =>
      outcome(north.post('/v1/voucher-redemptions', { code, user }));
    expect(await outcome(south.delete(`/v1/vouchers/${cancelled.id}`))).toBe(
      '404 voucher_not_found',
    );
    await north.delete(`/v1/vouchers/${cancelled.id}`);
    farthing.advance(60);

    expect([await redeem(kept, 'ann'), await redeem(kept)]).toEqual([
      '409 balance_limit_exceeded',
      'ok',
    ]);
    expect([
      await redeem(cancelled),
      await redeem(expired),
      await outcome(north.delete(`/v1/vouchers/${kept.id}`)),
    ]).toEqual(Array(3).fill('409 voucher_unusable'));
  });
});
