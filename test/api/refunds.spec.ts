import { FarthingClient } from '#sdk/client';
import { eventually } from '#testing';
import { allItems, countOf, outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { startCards } from './cards.js';

async function startRefunds() {
  const network = await startCards();
  const { farthing, gazette, operator, anyone, insert, transferRequest } = network;
  return {
    ...network,
    clearingOf: ({ key }) => new FarthingClient({ url: farthing.server.url, key }).clearing,
    refund: ({ id }, amount, key) => gazette.post(`/v1/charges/${id}/refunds`, { amount }, key),
    openBooks: async () =>
      (await allItems(operator, '/v1/balances')).filter(({ balance }) => Number(balance) !== 0),
    move: async (from, to, portion) =>
      anyone.post(
        '/v1/card-transfers',
        transferRequest([await insert(from)], await insert(to), portion),
      ),
  };
}

describe('refunds', () => {
  test('parts that add up to a charge undo it to the millionth, at its own rates', async () => {
    const { operator, north, gazette, login, buy, refund, openBooks, clearingOf } =
      await startRefunds();
    const charge = await buy(await login(), { price: '0.000107' });
    await operator.put('/v1/tariffs/USD', { sellerFee: '0.5', homeFee: '0.5', valueClasses: {} });
    await north.put('/v1/service-classes/basic', {
      currency: 'USD',
      markup: '9',
      sessionSeconds: 60,
    });

    for (const amount of ['0.000001', '0.000002', '0.000014', '0.000030', '0.000050'])
      await refund(charge, amount);
    expect(await outcome(refund(charge, '0.000011'))).toBe('409 refund_exceeds_charge');
    expect(await clearingOf(gazette).refundCharge(charge.id)).toMatchObject({
      wholesale: '0.000010',
      retail: '0.000013',
      left: '0.000000',
    });
    expect(await outcome(refund(charge))).toBe('409 refund_exceeds_charge');
    expect(await openBooks()).toEqual([]);
    expect((await clearingOf(north).listRefunds(charge.id)).items).toHaveLength(6);
  });

  test('however many come at once, none goes beyond the charge, and a repeat has no effect', async () => {
    const { atlas, south, login, buy, refund } = await startRefunds();
    const charge = await buy(await login(), { price: '1' });

    const repeats = await Promise.all([1, 2, 3, 4].map(() => refund(charge, '0.1', 'once')));
    expect(new Set(repeats.map(({ id }) => id)).size).toBe(1);
    expect(
      countOf(await Promise.all(Array.from({ length: 8 }, () => outcome(refund(charge, '0.3'))))),
    ).toEqual({ ok: 3, '409 refund_exceeds_charge': 5 });
    expect(await outcome(atlas.post(`/v1/charges/${charge.id}/refunds`, {}))).toBe(
      '404 charge_not_found',
    );
    expect(await outcome(south.get(`/v1/charges/${charge.id}/refunds`))).toBe(
      '404 charge_not_found',
    );
    expect(await outcome(refund(charge, '0'))).toBe('400 invalid_request');
  });

  test('it gives credit back, and only a full one ends the right', async () => {
    const { gazette, north, login, buy, refund, validate } = await startRefunds();
    const session = await login({ credit: '2' });
    const [charge, free] = [await buy(session, { price: '1' }), await buy(session, { price: '0' })];
    const redeliver = ({ id }) =>
      outcome(gazette.post('/v1/redeliveries', { token: session.token, charge: id }));

    await refund(charge, '0.4');
    expect([(await validate(session)).credit, await redeliver(charge)]).toEqual(['1.250000', 'ok']);
    await Promise.all([refund(charge), refund(free)]);
    expect([await redeliver(charge), await redeliver(free)]).toEqual(
      Array(2).fill('404 right_not_found'),
    );
    expect((await gazette.post('/v1/redelivery-rights', { token: session.token })).items).toEqual(
      [],
    );
    expect(await north.get(`/v1/sessions/${session.id}`)).toMatchObject({
      spent: '0.000000',
      uses: 3,
    });
    expect((await north.get(`/v1/accounts/${session.account}/purchases`)).items[0].refunded).toBe(
      '1.250000',
    );
  });

  test('an issued statement stays as it is, and the correction falls in the open period', async () => {
    const { operator, gazette, login, buy, refund } = await startRefunds();
    const charge = await buy(await login(), { price: '10' });
    await operator.post('/v1/settlements', {});
    const issued = await operator.get('/v1/settlements/1');
    await refund(charge, '4');
    await operator.post('/v1/settlements', {});

    expect(await operator.get('/v1/settlements/1')).toEqual(issued);
    expect(await operator.get('/v1/settlements/2')).toMatchObject({
      statements: [
        { member: 'gazette', sales: '-4.000000', fees: '-0.140000', net: '-3.860000' },
        { member: 'north', purchases: '-4.000000', retail: '-5.000000', net: '4.040000' },
      ],
      operator: [{ net: '-0.180000' }],
    });
    expect((await gazette.get('/v1/settlements/2/lines')).items).toEqual([
      expect.not.objectContaining({ account: expect.anything() }),
    ]);
  });
});

describe("a card's refund", () => {
  test('follows its balance through other cards and issuers, and ends the right wherever that is', async () => {
    const { issue, insert, pay, move, refund, stateOf, south, operator } = await startRefunds();
    const [first, second, third, friend] = [
      await issue('5'),
      await issue('1', {}, south),
      await issue('1'),
      await issue('1'),
    ];
    const charge = await pay(await insert(first), '2');
    await move(first, second);
    await move(second, friend, { amount: '0', rights: [charge.id] });
    await move(second, third);

    await refund(charge, '0.5');
    expect([await stateOf(third), await stateOf(friend)]).toEqual([
      'active 5.500000 0',
      'active 1.000000 1',
    ]);
    await refund(charge);
    expect(await Promise.all([first, second, third, friend].map(stateOf))).toEqual([
      'retired 0.000000 0',
      'retired 0.000000 0',
      'active 7.000000 0',
      'active 1.000000 0',
    ]);
    expect((await operator.get('/v1/trial-balance')).items).toMatchObject([
      { transit: '0.000000', customers: '8.000000' },
    ]);
  });

  test('follows one that was spent to zero before it was retired', async () => {
    const { issue, insert, pay, move, refund, stateOf } = await startRefunds();
    const [first, second] = [await issue('2'), await issue('1')];
    const charge = await pay(await insert(first), '2');
    await move(first, second);
    await refund(charge);
    expect(await stateOf(second)).toBe('active 3.000000 0');
  });

  test('stays on one that gave only a part, or was topped up since, or whose heir is blocked', async () => {
    const { issue, insert, pay, move, refund, stateOf, north } = await startRefunds();
    const [card, other] = [await issue('5'), await issue('1')];
    const charge = await pay(await insert(card), '3');

    await move(card, other, { amount: '1', rights: [] });
    await refund(charge, '1');
    await move(card, other, { amount: '2', rights: [] });
    await north.post(`/v1/cards/${card.id}/top-ups`, { amount: '1', reference: 'r' });
    await refund(charge, '1');
    expect(await stateOf(card)).toBe('active 2.000000 1');
    await move(card, other);
    await north.post(`/v1/cards/${other.id}/block`, {});
    await refund(charge);
    expect([await stateOf(card), await stateOf(other)]).toEqual([
      'retired 1.000000 0',
      'blocked 6.000000 0',
    ]);
  });

  test('goes to the issuer once the card has expired', async () => {
    const { farthing, issue, insert, pay, refund, stateOf } = await startRefunds();
    const card = await issue('5', { expiresAt: '2030-01-02T00:00:00Z' });
    const charge = await pay(await insert(card), '3');
    farthing.advance(86_400);
    await refund(charge);
    expect(await stateOf(card)).toBe('expired 0.000000 0');
  });

  test.each(['RightEnded', 'TransferSent', 'TransferReceived'])(
    'arrives once after a crash before %s',
    async (type) => {
      const { farthing, issue, insert, pay, move, refund, stateOf } = await startRefunds();
      const [first, second] = [await issue('5'), await issue('1')];
      const charge = await pay(await insert(first), '2');
      await move(first, second);
      await interceptAppends(farthing, failingAt(type));
      expect(await outcome(refund(charge, undefined, 'k'))).toBe('503 store_unavailable');

      await farthing.restart();
      await eventually(async () => expect(await stateOf(second)).toBe('active 6.000000 0'));
      await refund(charge, undefined, 'k');
      expect([await stateOf(first), await stateOf(second)]).toEqual([
        'retired 0.000000 0',
        'active 6.000000 0',
      ]);
    },
  );

  test('that races transfers loses no money and leaves no right', async () => {
    const { issue, insert, pay, move, refund, north } = await startRefunds();
    const cards = [await issue('9'), await issue('1'), await issue('1'), await issue('1')];
    const session = await insert(cards[0]);
    const charges = await Promise.all([1, 2, 3, 4, 5, 6].map(() => pay(session, '1')));

    const moving = async () => {
      for (const index of [0, 1, 2]) await move(cards[index], cards[index + 1]);
    };
    const refunding = async () => {
      for (const charge of charges) await refund(charge);
    };
    await Promise.all([moving(), refunding()]);
    const states = await Promise.all(cards.map(({ id }) => north.get(`/v1/cards/${id}`)));
    expect(states.reduce((sum, { balance }) => sum + Number(balance), 0)).toBe(12);
    expect(states.map(({ rights }) => rights)).toEqual([0, 0, 0, 0]);
    expect(
      states.filter(({ status, balance }) => status === 'retired' && Number(balance) !== 0),
    ).toEqual([]);
  });
});

describe('disputes', () => {
  async function startDisputes() {
    const network = await startRefunds();
    const { north, gazette, operator, clearingOf, login, buy } = network;
    const session = await login({ serviceClass: 'plain' });
    const [home, seller, judge] = [north, gazette, operator].map(clearingOf);
    const owed = async () => -Number((await north.get(`/v1/accounts/${session.account}`)).balance);
    return { ...network, home, seller, judge, owed, charge: await buy(session, { price: '10' }) };
  }
  const codeOf = (call) =>
    call.then(
      () => 'ok',
      ({ code }) => code,
    );

  test('the seller accepts one, which refunds it once', async () => {
    const { farthing, home, seller, judge, charge, owed } = await startDisputes();
    const { id } = await home.openDispute(charge.id, {
      reason: 'defective',
      amount: '4',
      note: 'Ann Lee got half a page',
    });

    expect(await codeOf(home.openDispute(charge.id))).toBe('dispute_exists');
    const outcomes = await Promise.all([
      codeOf(seller.acceptDispute(id)),
      codeOf(judge.decideDispute(id, { outcome: 'upheld' })),
    ]);
    expect(outcomes.sort()).toEqual(['dispute_over', 'ok']);
    expect(await owed()).toBe(6);
    expect(await seller.getDispute(id)).toMatchObject({
      refunded: '4.000000',
      notes: { home: 'Ann Lee got half a page' },
    });
    expect(JSON.stringify(await farthing.events())).not.toContain('Ann Lee');
  });

  test('the operator decides a contested one, in part or against it, and for good', async () => {
    const { home, seller, judge, charge, owed, buy, login } = await startDisputes();
    const other = await buy(await login({ serviceClass: 'plain' }), { price: '1' });
    const [first, second] = [await home.openDispute(charge.id), await home.openDispute(other.id)];
    await seller.contestDispute(first.id, { note: 'Our log shows the delivery' });

    expect((await judge.listDisputes({ status: 'contested' })).items).toMatchObject([
      { id: first.id, notes: { seller: 'Our log shows the delivery' } },
    ]);
    expect(await codeOf(judge.decideDispute(first.id, { outcome: 'upheld', amount: '11' }))).toBe(
      'refund_exceeds_charge',
    );
    expect(await judge.decideDispute(first.id, { outcome: 'upheld', amount: '2.5' })).toMatchObject(
      { status: 'upheld', refunded: '2.500000' },
    );
    await judge.decideDispute(second.id, { outcome: 'rejected' });
    expect(await owed()).toBe(8.5);
    expect([
      await codeOf(home.openDispute(other.id)),
      await codeOf(seller.acceptDispute(second.id)),
    ]).toEqual(['dispute_exists', 'dispute_over']);
  });

  test("the seller's own refunds count toward one, and a withdrawn one can be opened again", async () => {
    const { home, seller, charge, refund, owed } = await startDisputes();
    await home.withdrawDispute((await home.openDispute(charge.id)).id);
    const { id } = await home.openDispute(charge.id, { amount: '5' });

    expect((await refund(charge, '2')).dispute).toBe(id);
    await seller.acceptDispute(id);
    expect(await owed()).toBe(5);
    await home.openDispute(charge.id);
    await refund(charge);
    expect((await seller.listDisputes()).items.map(({ status }) => status)).toEqual([
      'withdrawn',
      'accepted',
      'accepted',
    ]);
    expect(await codeOf(home.openDispute(charge.id))).toBe('refund_exceeds_charge');
  });

  test('only its parties see and move one', async () => {
    const { home, charge, clearingOf, south, atlas, gazette } = await startDisputes();
    const { id } = await home.openDispute(charge.id);
    const [otherHome, otherSeller] = [clearingOf(south), clearingOf(atlas)];

    expect(await codeOf(otherHome.openDispute(charge.id))).toBe('charge_not_found');
    const calls = [
      otherHome.withdrawDispute(id),
      otherSeller.acceptDispute(id),
      otherSeller.getDispute(id),
      home.getDispute(charge.id),
    ];
    expect(await Promise.all(calls.map(codeOf))).toEqual(Array(4).fill('dispute_not_found'));
    expect((await otherSeller.listDisputes()).items).toEqual([]);
    expect(await codeOf(clearingOf(gazette).decideDispute(id, { outcome: 'rejected' }))).toBe(
      'forbidden',
    );
  });
});
