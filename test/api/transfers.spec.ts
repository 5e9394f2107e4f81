import { FarthingClient, Terminal } from '#sdk/client';
import { eventually } from '#testing';
import { countOf, outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { codeOf, startCards } from './cards.js';

const trialBalance = async (operator) => (await operator.get('/v1/trial-balance')).items[0];

describe('between accounts', () => {
  async function accountAt(home, user, balance, more = {}) {
    const { id } = await home.post('/v1/accounts', {
      user,
      currency: 'USD',
      prepaid: true,
      ...more,
    });
    if (balance) await home.post(`/v1/accounts/${id}/top-ups`, { amount: balance, reference: 'r' });
    return { id, balance: async () => (await home.get(`/v1/accounts/${id}`)).balance };
  }

  test('money moves once, and never more than is there', async () => {
    const { north, south, login } = await startCards();
    const [ann, bob] = [await accountAt(north, 'ann', '5'), await accountAt(north, 'bob')];
    const request = { from: ann.id, to: bob.id, amount: '1' };
    const repeats = await Promise.all(
      [1, 2, 3, 4].map(() => north.post('/v1/transfers', request, 'k')),
    );
    expect(repeats).toEqual(
      Array(4).fill({ ...request, id: repeats[0].id, amount: '1.000000', currency: 'USD' }),
    );

    const euros = await accountAt(north, 'bob', undefined, { currency: 'EUR' });
    const postpaid = (await login({ user: 'cy' })).account;
    const attempt = (more, home = north) =>
      outcome(home.post('/v1/transfers', { ...request, ...more }));
    expect([
      await attempt({}, south),
      await attempt({ to: `acc_${'0'.repeat(32)}` }),
      await attempt({ to: ann.id }),
      await attempt({ to: euros.id }),
      await attempt({ from: postpaid }),
    ]).toEqual([
      '404 account_not_found',
      '404 account_not_found',
      '400 invalid_request',
      '422 currency_mismatch',
      '402 insufficient_funds',
    ]);
    expect(countOf(await Promise.all(Array.from({ length: 10 }, () => attempt())))).toEqual({
      ok: 4,
      '402 insufficient_funds': 6,
    });
    expect([await ann.balance(), await bob.balance()]).toEqual(['0.000000', '5.000000']);
  });

  test('a destination that is closed or would pass its limit returns everything, for good', async () => {
    const { farthing, operator, north, issue } = await startCards();
    const [ann, small] = [
      await accountAt(north, 'ann', '5'),
      await accountAt(north, 'bob', '1', { balanceLimit: '2' }),
    ];
    const card = await issue('0');
    await north.post(`/v1/cards/${card.id}/block`);
    const send = (to, key) =>
      outcome(north.post('/v1/transfers', { from: ann.id, to, amount: '1.5' }, key));

    expect([await send(small.id), await send(card.account, 'k')]).toEqual([
      '409 balance_limit_exceeded',
      '409 destination_closed',
    ]);
    await north.delete(`/v1/cards/${card.id}/block`);
    expect(await send(card.account, 'k')).toBe('409 destination_closed');
    expect([await ann.balance(), await small.balance()]).toEqual(['5.000000', '1.000000']);
    expect(await farthing.events('TransferReturned')).toHaveLength(2);
    expect(await trialBalance(operator)).toMatchObject({ transit: '0.000000', total: '0.000000' });
  });

  test('between two homes, a cut between the steps leaves the debt whole in the later period', async () => {
    const { farthing, operator, north, south } = await startCards();
    const [ann, bob] = [await accountAt(north, 'ann', '5'), await accountAt(south, 'bob')];
    await interceptAppends(
      farthing,
      (types) => types.includes('TransferReceived') && operator.post('/v1/settlements', {}),
    );
    const { id } = await north.post('/v1/transfers', { from: ann.id, to: bob.id, amount: '2' });
    await farthing.restart();
    await operator.post('/v1/settlements', {});

    expect((await operator.get('/v1/settlements/1')).statements).toEqual([]);
    expect((await operator.get('/v1/settlements/2')).statements).toMatchObject([
      { member: 'north', adjustments: '-2.000000', fees: '0.000000', payable: '-2.000000' },
      { member: 'south', adjustments: '2.000000', payable: '2.000000' },
    ]);
    expect((await south.get('/v1/settlements/2/lines')).items).toMatchObject([
      { reference: id, counterparty: 'north' },
    ]);
  });
});

describe('between cards', () => {
  test('the balance and the rights move with their counts and times, and the empty card is retired', async () => {
    const {
      farthing,
      operator,
      anyone,
      south,
      issue,
      insert,
      pay,
      rightsOf,
      redeliver,
      transferRequest,
      stateOf,
    } = await startCards();
    const [old, fresh] = [await issue('5'), await issue('1', {}, south)];
    const source = await insert(old);
    const { id: charge } = await pay(source, '2');
    await redeliver(source, charge);
    const rights = await rightsOf(source);
    farthing.advance(100);

    const destination = await insert(fresh);
    const request = transferRequest([source], destination);
    const reply = await anyone.post('/v1/card-transfers', request, 'k');
    expect(reply).toMatchObject({
      balance: '4.000000',
      transfers: [{ moved: true, amount: '3.000000' }],
    });
    expect(await anyone.post('/v1/card-transfers', request, 'k')).toEqual(reply);
    expect([await stateOf(old), await stateOf(fresh)]).toEqual([
      'retired 0.000000 0',
      'active 4.000000 1',
    ]);
    expect([await codeOf(insert(old)), await outcome(redeliver(source, charge))]).toEqual([
      'account_closed',
      '403 account_closed',
    ]);

    expect(await rightsOf(destination)).toEqual(rights);
    expect(await outcome(redeliver(destination, charge, { maxSeconds: 100 }))).toBe(
      '409 redelivery_period_over',
    );
    expect(await redeliver(destination, charge)).toMatchObject({ resource: '/story', count: 2 });
    const { id } = await operator.post('/v1/settlements', {});
    expect((await south.get(`/v1/settlements/${id}`)).statements).toMatchObject([
      { adjustments: '3.000000' },
    ]);
  });

  test('a stated amount and chosen rights move, and can come back', async () => {
    const { anyone, issue, insert, pay, rightsOf, redeliver, transferRequest, stateOf } =
      await startCards();
    const [a, b] = [await issue('3'), await issue('0')];
    const [from, to] = [await insert(a), await insert(b)];
    const [first, second] = [await pay(from, '1'), await pay(from, '1')];
    const move = (source, destination, portion) =>
      outcome(anyone.post('/v1/card-transfers', transferRequest([source], destination, portion)));

    expect(await move(from, to, { amount: '0.25', rights: [first.id] })).toBe('ok');
    expect(await move(from, to, { amount: '0', rights: [first.id] })).toBe('404 right_not_found');
    expect(await move(from, to, { amount: '0.76', rights: [] })).toBe('402 insufficient_funds');
    expect(await outcome(redeliver(from, first.id))).toBe('404 right_not_found');
    expect(await move(from, to, { rights: [] })).toBe('ok');
    expect([await stateOf(a), await stateOf(b)]).toEqual([
      'active 0.000000 1',
      'active 1.000000 1',
    ]);

    await redeliver(to, first.id);
    expect(await move(to, from, { amount: '0' })).toBe('ok');
    expect((await rightsOf(from)).map(({ charge, count }) => [charge, count])).toEqual([
      [second.id, 0],
      [first.id, 1],
    ]);
    expect(await move(from, to, {})).toBe('ok');
    expect([await stateOf(a), await stateOf(b)]).toEqual([
      'retired 0.000000 0',
      'active 1.000000 2',
    ]);
    expect((await redeliver(to, first.id)).count).toBe(2);
  });

  test('the signature covers the destination, the amount and the rights', async () => {
    const { anyone, issue, insert, login, transferRequest, stateOf } = await startCards();
    const card = await issue('5');
    const [source, destination, thief] = [
      await insert(card),
      await insert(await issue('0')),
      await insert(await issue('0')),
    ];
    const request = transferRequest([source], destination, { amount: '1', rights: [] });
    const send = (body) => outcome(anyone.post('/v1/card-transfers', body));

    for (const altered of [
      { to: thief.asDestination() },
      { amount: '5' },
      { amount: undefined },
      { rights: undefined },
    ]) {
      expect(await send({ ...request, ...altered })).toBe('403 invalid_signature');
    }
    expect(await send(transferRequest([source], await insert(card)))).toBe('400 invalid_request');
    expect(await send(transferRequest([source], await login()))).toBe(
      '409 destination_unavailable',
    );
    expect(
      await send(transferRequest([source], await insert(await issue('0', { currency: 'EUR' })))),
    ).toBe('422 currency_mismatch');
    expect([await send(request), await send(request), await stateOf(card)]).toEqual([
      'ok',
      '409 bill_used',
      'active 4.000000 0',
    ]);
  });

  test("knowing a session's id lets a seller send to it only if it is not guarded", async () => {
    const { anyone, issue, insert, transferRequest } = await startCards();
    const [own, card] = [await insert(await issue('1')), await issue('5')];
    const { challenge } = await anyone.post('/v1/card-challenges', { card: card.id });
    const open = await anyone.post('/v1/card-sessions', {
      card: card.id,
      challenge,
      response: card.respond(challenge),
    });
    const sendTo = ({ id }) =>
      outcome(anyone.post('/v1/card-transfers', transferRequest([own], { id }, { amount: '0.1' })));

    expect([await sendTo(await insert(card)), await sendTo(open)]).toEqual([
      '409 destination_unavailable',
      'ok',
    ]);
  });

  test('an old bill for a list shows no right that the card has received since', async () => {
    const { anyone, gazette, issue, insert, pay, transferRequest } = await startCards();
    const [source, destination] = [await insert(await issue('1')), await insert(await issue('0'))];
    await pay(source, '1');
    const listing = { bill: destination.signRights({ seller: 'gazette' }) };
    await gazette.post('/v1/redelivery-rights', listing, 'k');
    await anyone.post('/v1/card-transfers', transferRequest([source], destination));

    expect((await gazette.post('/v1/redelivery-rights', listing, 'k')).items).toEqual([]);
  });

  test('with several sources, one that would fail or a total above the limit moves nothing', async () => {
    const { anyone, north, issue, insert, transferRequest, stateOf } = await startCards();
    const cards = [await issue('2'), await issue('2'), await issue('0', { balanceLimit: '3' })];
    const [a, b, destination] = await Promise.all(cards.map(insert));
    const send = (portion) =>
      outcome(anyone.post('/v1/card-transfers', transferRequest([a, b], destination, portion)));

    expect(await send()).toBe('409 balance_limit_exceeded');
    await north.post(`/v1/cards/${cards[1].id}/block`);
    expect(await send({ amount: '1' })).toBe('403 account_closed');
    expect(await Promise.all(cards.map(stateOf))).toEqual([
      'active 2.000000 0',
      'blocked 2.000000 0',
      'active 0.000000 0',
    ]);
  });

  test('a destination that is blocked between the steps returns the balance and the rights', async () => {
    const {
      farthing,
      anyone,
      north,
      issue,
      insert,
      pay,
      redeliver,
      rightsOf,
      transferRequest,
      stateOf,
    } = await startCards();
    const cards = [await issue('5'), await issue('5'), await issue('0')];
    const [a, b, destination] = await Promise.all(cards.map(insert));
    const { id: charge } = await pay(b, '1');
    let sent = 0;
    await interceptAppends(
      farthing,
      (types) =>
        types.includes('TransferSent') &&
        ++sent === 2 &&
        north.post(`/v1/cards/${cards[2].id}/block`),
    );

    expect(
      await anyone.post('/v1/card-transfers', transferRequest([a, b], destination)),
    ).toMatchObject({
      balance: '5.000000',
      transfers: [{ moved: true }, { moved: false, code: 'destination_closed' }],
    });
    expect(await Promise.all(cards.map(stateOf))).toEqual([
      'retired 0.000000 0',
      'active 4.000000 1',
      'blocked 5.000000 0',
    ]);
    await farthing.restart();
    expect([(await redeliver(b, charge)).count, (await rightsOf(b)).length]).toEqual([1, 1]);
  });

  test('value that returns to a card that has expired meanwhile goes to its issuer', async () => {
    const { farthing, operator, north, issue, stateOf } = await startCards();
    const [card, full] = [
      await issue('5', { expiresAt: '2030-01-01T01:00:00Z' }),
      await issue('0', { balanceLimit: '0' }),
    ];
    await interceptAppends(farthing, failingAt('TransferRefused'));
    expect(
      await outcome(
        north.post('/v1/transfers', { from: card.account, to: full.account, amount: '2' }),
      ),
    ).toBe('503 store_unavailable');
    farthing.advance(3600);
    await farthing.restart();

    await eventually(async () =>
      expect(await trialBalance(operator)).toMatchObject({
        customers: '0.000000',
        transit: '0.000000',
        funding: '0.000000',
      }),
    );
    expect(await stateOf(card)).toBe('expired 0.000000 0');
  });

  test('more rights than one append can hold all move, though the node fails after the first part', async () => {
    const { farthing, anyone, issue, insert, pay, rightsOf, transferRequest, stateOf } =
      await startCards({}, { snapshotEvery: 64 });
    const [a, b, c] = [await issue('2'), await issue('0'), await issue('0')];
    const [first, second, third] = await Promise.all([a, b, c].map(insert));
    const bought = [];
    while (bought.length < 1100) {
      bought.push(
        ...(await Promise.all(
          Array.from({ length: 100 }, () => pay(first, '0.001', 'x'.repeat(1000))),
        )),
      );
    }
    let receipts = 0;
    await interceptAppends(
      farthing,
      (types) =>
        types.includes('TransferReceived') &&
        ++receipts > 1 &&
        failingAt('TransferReceived')(types),
    );
    expect(await outcome(anyone.post('/v1/card-transfers', transferRequest([first], second)))).toBe(
      '503 store_unavailable',
    );
    expect(await stateOf(b)).toBe('active 0.900000 1000');

    await farthing.restart();
    await eventually(async () => expect(await stateOf(a)).toBe('retired 0.000000 0'));
    await anyone.post('/v1/card-transfers', transferRequest([second], third));
    expect([await stateOf(b), await stateOf(c)]).toEqual([
      'retired 0.000000 0',
      'active 0.900000 1100',
    ]);
    const held = await eventually(() => rightsOf(third));
    expect(held.map(({ charge }) => charge).sort()).toEqual(bought.map(({ id }) => id).sort());
  });
});

describe('races, through two nodes', () => {
  const ROUNDS = 15;
  const totals = (states) => {
    const parts = states.map((state) => state.split(' '));
    const sum = (column) =>
      parts.reduce((total, each) => total + Number(each[column].replace('.', '')), 0);
    expect(
      parts.filter(
        ([status, balance, rights]) => status === 'retired' && balance + rights !== '0.0000000',
      ),
    ).toEqual([]);
    return { millionths: sum(1), rights: sum(2) };
  };

  test('two cards that transfer everything to each other at once lose and double nothing', async () => {
    const { farthing, operator, anyone, south, issue, insert, pay, transferRequest, stateOf } =
      await startCards();
    const elsewhere = farthing.as(undefined, await farthing.startNode());
    for (let round = 0; round < ROUNDS; round++) {
      const cards = [await issue('5'), await issue('3', {}, south)];
      const [a, b] = await Promise.all(cards.map(insert));
      await Promise.all([pay(a, '1'), pay(b, '1'), pay(b, '1')]);

      const outcomes = await Promise.all([
        outcome(anyone.post('/v1/card-transfers', transferRequest([a], b))),
        outcome(
          (round % 2 ? elsewhere : anyone).post('/v1/card-transfers', transferRequest([b], a)),
        ),
      ]);
      expect(outcomes).toContain('ok');
      expect(totals(await Promise.all(cards.map(stateOf)))).toEqual({
        millionths: 5_000_000,
        rights: 3,
      });
    }
    expect(await trialBalance(operator)).toMatchObject({
      transit: '0.000000',
      customers: `${5 * ROUNDS}.000000`,
    });
  });

  test('a purchase that races a transfer is refused, or its right moves too', async () => {
    const { farthing, issue, insert, pay, rightsOf, transferRequest, stateOf } = await startCards();
    const elsewhere = farthing.as(undefined, await farthing.startNode());
    const seen = new Set();
    for (let round = 0; round < ROUNDS; round++) {
      const cards = [await issue('20'), await issue('0')];
      const [a, b] = await Promise.all(cards.map(insert));
      const moving = elsewhere.post('/v1/card-transfers', transferRequest([a], b));
      const purchases = [];
      while (purchases.length < 12) purchases.push(await outcome(pay(a, '1')));
      await moving;

      const paid = purchases.filter((each) => each === 'ok').length;
      expect(await Promise.all(cards.map(stateOf))).toEqual([
        'retired 0.000000 0',
        `active ${20 - paid}.000000 ${paid}`,
      ]);
      expect(await rightsOf(b)).toHaveLength(paid);
      for (const each of purchases) seen.add(each === 'ok');
    }
    expect(seen.size).toBe(2);
  });
});

describe('on a terminal with one slot', () => {
  test('the destination first, and then each source', async () => {
    const { terminal, issue, pay, stateOf } = await startCards();
    const [slot, cards] = [terminal(), [await issue('1'), await issue('2'), await issue('3')]];
    await slot.insert(cards[0]);
    await expect(slot.insert(cards[1])).rejects.toThrow('The slot holds a card');
    const destination = slot.pullKeepingSession();
    const balances = [];
    for (const card of cards.slice(1)) {
      await slot.insert(card);
      balances.push((await slot.transferTo(destination)).balance);
      await slot.pull();
    }
    await slot.finish();

    expect([balances, await stateOf(cards[2])]).toEqual([
      ['3.000000', '6.000000'],
      'retired 0.000000 0',
    ]);
    expect(await outcome(pay(destination, '1'))).toBe('403 session_ended');
  });

  test('a transfer whose reply was lost moves once when it is asked for again', async () => {
    const { farthing, issue, insert, stateOf } = await startCards();
    let lose = true;
    const lossy = (url, request) =>
      fetch(url, request).then((reply) =>
        url.endsWith('transfers') && lose ? Promise.reject(new TypeError('fetch failed')) : reply,
      );
    const slot = new Terminal(
      new FarthingClient({ url: farthing.server.url, retries: 0, fetch: lossy }),
    );
    const [card, destination] = [await issue('10'), await insert(await issue('0'))];
    await slot.insert(card);

    await expect(slot.transferTo(destination, { amount: '3' })).rejects.toMatchObject({
      outcomeUnknown: true,
    });
    lose = false;
    expect((await slot.transferTo(destination, { amount: '3' })).balance).toBe('3.000000');
    await slot.transferTo(destination, { amount: '3' });
    expect(await stateOf(card)).toBe('active 4.000000 0');
  });

  test('the sources first, whose sessions end after the transfer or on cancelling', async () => {
    const { terminal, issue, pay, stateOf } = await startCards();
    const [slot, cards] = [terminal(), [await issue('3'), await issue('3'), await issue('0')]];
    const keepSources = async () => {
      const sessions = [];
      for (const card of cards.slice(0, 2))
        sessions.push(await slot.insert(card).then(() => slot.pullKeepingSession()));
      return sessions;
    };
    const cancelled = await keepSources();
    const rights = [(await pay(cancelled[0], '1')).id, (await pay(cancelled[1], '1')).id];
    await slot.finish();
    const sources = await keepSources();
    await slot.insert(cards[2]);

    expect((await slot.collect(sources, { amount: '0.5', rights })).balance).toBe('1.000000');
    expect(await Promise.all(cards.map(stateOf))).toEqual([
      'active 1.500000 0',
      'active 1.500000 0',
      'active 1.000000 2',
    ]);
    const later = await Promise.all(
      [...cancelled, ...sources].map((session) => outcome(pay(session, '0'))),
    );
    expect(countOf(later)).toEqual({ '403 session_ended': 4 });
  });

  test('a registered destination, which registering another card does not redirect', async () => {
    const { farthing, anyone, north, south, terminal, issue, insert, stateOf } = await startCards();
    const enrolment = await north.post('/v1/terminals', { name: 'Station kiosk' });
    const [slot, cards] = [
      terminal(enrolment),
      [await issue('5'), await issue('0'), await issue('0')],
    ];
    const register = async (card) => {
      await slot.insert(card);
      return slot.register().finally(() => slot.pull());
    };
    const [meant, other] = [await register(cards[1]), await register(cards[2])];
    const source = await slot.insert(cards[0]);
    const bills = [source.signTransfer(meant)];

    const redirected = anyone.post('/v1/card-transfers', {
      bills,
      to: { registration: other.registration },
    });
    expect(await outcome(redirected)).toBe('403 invalid_signature');
    await slot.transferTo(meant, { amount: '2' });
    await slot.pull();
    expect(await Promise.all(cards.map(stateOf))).toEqual([
      'active 3.000000 0',
      'active 2.000000 0',
      'active 0.000000 0',
    ]);

    const impostor = terminal({ id: enrolment.id, key: '0'.repeat(64) });
    await impostor.insert(cards[2]);
    expect(await codeOf(impostor.register())).toBe('invalid_signature');
    farthing.advance(900);
    const recent = await register(cards[1]);
    const sendTo = async ({ registration }) => {
      const to = { registration };
      return outcome(
        anyone.post('/v1/card-transfers', {
          bills: [(await insert(cards[0])).signTransfer(to)],
          to,
        }),
      );
    };
    expect(await sendTo(meant)).toBe('409 destination_unavailable');

    expect(await outcome(south.delete(`/v1/terminals/${enrolment.id}`))).toBe(
      '404 terminal_not_found',
    );
    await north.delete(`/v1/terminals/${enrolment.id}`);
    expect([await sendTo(recent), await codeOf(register(cards[1]))]).toEqual([
      '409 destination_unavailable',
      'terminal_revoked',
    ]);
    expect((await north.get('/v1/terminals')).items).toMatchObject([
      { name: 'Station kiosk', status: 'revoked' },
    ]);
  });
});
