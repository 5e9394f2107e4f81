import { createHmac } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { SoftwareCard } from '#sdk/client';
import { KeyRing } from '#stores/keys';
import { eventually } from '#testing';
import { allItems, countOf, outcome } from '../harness/farthing.js';
import { codeOf, startCards } from './cards.js';

const hmac = (key, text) =>
  createHmac('sha256', Buffer.from(key, 'hex')).update(text).digest('hex');
const IN_AN_HOUR = '2030-01-01T01:00:00.000Z';

describe('issuing', () => {
  test('a repeat gives the same card, its key for a day, and the key is in no event', async () => {
    const { farthing, north, south } = await startCards();
    const request = { value: '5', currency: 'USD', expiresAt: '2030-01-01T02:00:00+01:00' };
    const [card, ...repeats] = await Promise.all(
      [1, 2, 3].map(() => north.post('/v1/cards', request, 'k')),
    );

    expect(card).toMatchObject({
      key: expect.stringMatching(/^[0-9a-f]{64}$/),
      expiresAt: IN_AN_HOUR,
    });
    expect(repeats).toEqual([card, card]);
    expect((await north.get(`/v1/accounts/${card.account}`)).balance).toBe('5.000000');
    expect(await outcome(north.post('/v1/cards', { ...request, value: '6' }, 'k'))).toBe(
      '422 idempotency_key_reused',
    );
    expect(await outcome(south.get(`/v1/cards/${card.id}`))).toBe('404 card_not_found');
    expect(await outcome(south.post(`/v1/cards/${card.id}/block`))).toBe('404 card_not_found');
    farthing.advance(24 * 3600);
    expect(await north.post('/v1/cards', request, 'k')).toEqual({ ...card, key: undefined });
    expect(await outcome(north.post('/v1/cards', request))).toBe('400 invalid_request');
    expect(JSON.stringify(await farthing.events()) + farthing.logLines.join()).not.toContain(
      card.key,
    );
  });

  test('a batch of like cards comes as CSV, once however it is repeated', async () => {
    const { north, insert } = await startCards();
    const request = { count: 120, value: '2.5', currency: 'USD' };
    const csv = await north.post('/v1/card-batches', request, 'k');
    const cards = parse(csv, { columns: true });

    expect(await north.post('/v1/card-batches', request, 'k')).toBe(csv);
    expect(await outcome(north.post('/v1/card-batches', { ...request, count: 121 }, 'k'))).toBe(
      '422 idempotency_key_reused',
    );
    expect((await allItems(north, '/v1/cards')).map(({ id }) => id).sort()).toEqual(
      cards.map(({ id }) => id).sort(),
    );
    expect(new Set(cards.map(({ key }) => key)).size).toBe(120);
    expect((await insert(new SoftwareCard(cards[119]))).balance).toBe('2.500000');
  });

  test('a CSV file gives a card for each row, and one with a bad row gives none', async () => {
    const { north } = await startCards();
    const upload = (csv) =>
      north.send('POST', '/v1/card-batches', csv, { 'content-type': 'text/csv' });

    const refused = await upload('value,currency,balanceLimit\n1,USD,\n9,USD,5\n');
    expect(refused.body).toMatchObject({
      status: 400,
      field: 'value',
      detail: 'line 3: value must be at most balanceLimit',
    });
    expect((await north.get('/v1/cards')).items).toEqual([]);
    const { status, body } = await upload('value,currency,balanceLimit\n1,USD,\n3,EUR,5\n');
    expect([status, parse(body, { columns: true })]).toMatchObject([
      201,
      [
        { value: '1.000000', currency: 'USD', balanceLimit: '' },
        { value: '3.000000', currency: 'EUR', balanceLimit: '5.000000' },
      ],
    ]);
  });

  test('a card is topped up to its limit, and a block stops it until it is lifted', async () => {
    const { north, issue, insert, pay, stateOf } = await startCards();
    const card = await issue('1', { balanceLimit: '3' });
    const topUp = (amount, reference) =>
      outcome(north.post(`/v1/cards/${card.id}/top-ups`, { amount, reference }));
    const session = await insert(card);
    expect([await topUp('2.000001', 'a'), await topUp('2', 'a')]).toEqual([
      '409 balance_limit_exceeded',
      'ok',
    ]);

    await north.post(`/v1/cards/${card.id}/block`);
    expect([await outcome(pay(session, '1')), await topUp('1', 'b')]).toEqual(
      Array(2).fill('403 account_closed'),
    );
    expect(await codeOf(insert(card))).toBe('account_closed');
    expect(await stateOf(card)).toBe('blocked 3.000000 0');
    await north.delete(`/v1/cards/${card.id}/block`);
    expect(await outcome(pay(await insert(card), '1'))).toBe('ok');
    expect((await north.get('/v1/cards')).items).toMatchObject([
      { status: 'active', value: '1.000000' },
    ]);
  });

  test('at expiry a card stops at once, and what is left goes to its issuer as an event', async () => {
    const { farthing, north, issue, insert, pay, stateOf } = await startCards();
    const card = await issue('5', { expiresAt: IN_AN_HOUR });
    farthing.advance(3000);
    const session = await insert(card);
    await pay(session, '2');
    expect(session.expiresAt).toBe(IN_AN_HOUR);

    await farthing.restart({}, { role: 'api' });
    farthing.advance(600);
    expect([await codeOf(insert(card)), await stateOf(card)]).toEqual([
      'account_closed',
      'expired 3.000000 1',
    ]);
    await farthing.restart();
    await eventually(async () => expect(await stateOf(card)).toBe('expired 0.000000 1'));
    expect((await farthing.events('CardValueExpired')).map(({ data }) => data.postings)).toEqual([
      [
        {
          from: `customer:north:${card.account}`,
          to: 'member:north:funding',
          amount: '3.000000',
          currency: 'USD',
        },
      ],
    ]);
    expect(await outcome(north.delete(`/v1/cards/${card.id}/block`))).toBe('403 account_closed');
  });

  test('a card outlasts a rotation while its key is in the ring, and that key signs for no later card', async () => {
    const { farthing, operator, issue, insert } = await startCards();
    const [oldKey, newKey] = [farthing.environment.FARTHING_KEY_RING, KeyRing.generate()];
    const earlier = await issue('1');
    await farthing.restart({ FARTHING_KEY_RING: `${newKey},${oldKey}` });
    const later = await issue('1');
    await later.home.post(`/v1/cards/${later.id}/block`);
    const forged = new SoftwareCard({
      id: later.id,
      key: KeyRing.parse(oldKey).newest.mac('card key', later.id).toString('hex'),
    });

    expect([await codeOf(insert(earlier)), await codeOf(insert(forged))]).toEqual([
      'ok',
      'card_authentication_failed',
    ]);
    expect((await operator.get('/v1/ring-keys')).items).toMatchObject([
      { place: 2, neededByCards: true, neededByTerminals: false },
      { place: 1, neededByCards: true },
    ]);
  });
});

describe('authenticating', () => {
  test('a challenge works once, briefly, for its own card, on any node', async () => {
    const { farthing, anyone, issue } = await startCards();
    const [card, other] = [await issue('5'), await issue('5')];
    const elsewhere = farthing.as(undefined, await farthing.startNode());
    const proof = async (answering = card) => {
      const { challenge } = await anyone.post('/v1/card-challenges', { card: card.id });
      return { card: answering.id, challenge, response: hmac(answering.key, challenge) };
    };
    const [once, late, misdirected] = [await proof(), await proof(), await proof(other)];

    const outcomes = await Promise.all(
      [anyone, elsewhere, anyone, elsewhere].map((node) =>
        outcome(node.post('/v1/card-sessions', once)),
      ),
    );
    expect(countOf(outcomes)).toEqual({ ok: 1, '401 card_authentication_failed': 3 });
    expect(await outcome(anyone.post('/v1/card-sessions', misdirected))).toBe(
      '401 card_authentication_failed',
    );
    farthing.advance(60);
    expect(await outcome(anyone.post('/v1/card-sessions', late))).toBe(
      '401 card_authentication_failed',
    );
  });

  test('failures look the same whether or not the card exists, are limited, and write nothing', async () => {
    const { farthing, anyone, issue, insert } = await startCards();
    const [card, bystander] = [await issue('5'), await issue('5')];
    const before = await farthing.events();
    async function guesses(id) {
      const replies = [];
      for (let n = 0; n < 12; n++) {
        const { challenge } = await anyone.post('/v1/card-challenges', { card: id });
        const { body } = await anyone.send('POST', '/v1/card-sessions', {
          card: id,
          challenge,
          response: hmac('00', challenge),
        });
        replies.push({ ...body, length: challenge.length });
      }
      return replies;
    }

    const real = await guesses(card.id);
    expect(countOf(real.map(({ status }) => status))).toEqual({ 401: 10, 429: 2 });
    expect([await guesses(`crd_${'0'.repeat(56)}`), await guesses('nonsense')]).toEqual([
      real,
      real,
    ]);
    expect(await farthing.events()).toEqual(before);
    expect([await codeOf(insert(card)), await codeOf(insert(bystander))]).toEqual([
      'rate_limited',
      'ok',
    ]);
    farthing.advance(7);
    expect(await codeOf(insert(card))).toBe('ok');
  });

  test('a session ends when the card is pulled or by time, and no seller can end or issuer renew it', async () => {
    const { farthing, anyone, north, terminal, issue, insert, pay } = await startCards();
    const [card, slot] = [await issue('5'), terminal()];
    const [pulled, forgotten] = [await slot.insert(card), await insert(card)];
    const seen = pulled.signRights({ seller: 'gazette' });

    expect(
      await outcome(
        anyone.post(`/v1/card-sessions/${seen.session}/end`, { signature: seen.signature }),
      ),
    ).toBe('403 invalid_signature');
    expect(await outcome(north.post(`/v1/sessions/${pulled.id}/renewals`))).toBe(
      '409 session_not_renewable',
    );
    await slot.pull();
    expect([await outcome(pay(pulled, '1')), await outcome(pay(forgotten, '1'))]).toEqual([
      '403 session_ended',
      'ok',
    ]);
    farthing.advance(900);
    expect(await outcome(pay(forgotten, '1'))).toBe('403 session_expired');
    await eventually(async () => expect(await farthing.events('SessionEnded')).toHaveLength(2));
  });
});

describe('bills', () => {
  test('one signed by hand pays exactly its price, and any alteration is refused', async () => {
    const { anyone, gazette, atlas, issue, insert, login, stateOf } = await startCards();
    const card = await issue('5');
    const { challenge } = await anyone.post('/v1/card-challenges', { card: card.id });
    const session = await anyone.post('/v1/card-sessions', {
      card: card.id,
      challenge,
      response: hmac(card.key, challenge),
    });
    const signature = hmac(
      session.billKey,
      `["charge","${session.id}","7","gazette","0.10","/é \\"x\\""]`,
    );
    const request = {
      bill: { session: session.id, number: 7, signature },
      price: '0.10',
      resource: '/é "x"',
    };
    const withBill = (more) => ({ ...request, bill: { ...request.bill, ...more } });

    for (const [seller, altered] of [
      [atlas, request],
      [gazette, { ...request, price: '0.11' }],
      [gazette, { ...request, price: '0.1' }],
      [gazette, { ...request, resource: '/other' }],
      [gazette, withBill({ number: 8 })],
      [gazette, withBill({ session: (await insert(card)).id })],
      [gazette, withBill({ session: (await login()).id })],
      [gazette, withBill({ signature: signature.slice(2) })],
    ]) {
      expect(await outcome(seller.post('/v1/charges', altered))).toBe('403 invalid_signature');
    }
    expect(await outcome(gazette.post('/v1/redelivery-rights', { bill: request.bill }))).toBe(
      '403 invalid_signature',
    );
    expect(
      await outcome(
        gazette.post('/v1/charges', { ...request, price: undefined, valueClass: 'page' }),
      ),
    ).toBe('400 invalid_request');
    expect(await gazette.post('/v1/charges', request)).toMatchObject({
      wholesale: '0.100000',
      retail: '0.100000',
      home: 'north',
    });
    expect(await stateOf(card)).toBe('active 4.900000 1');
  });

  test('each is used once, in any order, in parallel and after a restart', async () => {
    const { farthing, gazette, issue, insert, stateOf } = await startCards();
    const card = await issue('5');
    const session = await insert(card);
    const item = { price: '0.25', resource: '/a' };
    const bills = Array.from({ length: 12 }, () =>
      session.signCharge({ seller: 'gazette', ...item }),
    ).reverse();
    const present = (bill, key) => gazette.post('/v1/charges', { ...item, bill }, key);

    const first = await present(bills[0], 'k');
    const outcomes = await Promise.all(
      bills.flatMap((bill) => [1, 2, 3, 4].map(() => outcome(present(bill)))),
    );
    expect(countOf(outcomes)).toEqual({ ok: 11, '409 bill_used': 37 });
    await farthing.restart();
    expect(await outcome(present(bills[0]))).toBe('409 bill_used');
    expect(await present(bills[0], 'k')).toEqual(first);
    expect(await stateOf(card)).toBe('active 2.000000 12');
  });

  test('one session pays many sellers until funds are short, and its issuer settles as the home', async () => {
    const { operator, atlas, issue, insert, pay } = await startCards();
    const session = await insert(await issue('1'));
    const map = { price: '0.40', resource: '/map' };
    await atlas.post('/v1/charges', {
      ...map,
      bill: session.signCharge({ seller: 'atlas', ...map }),
    });

    const outcomes = await Promise.all(
      Array.from({ length: 10 }, () => outcome(pay(session, '0.20'))),
    );
    expect(countOf(outcomes)).toEqual({ ok: 3, '402 insufficient_funds': 7 });
    const { id } = await operator.post('/v1/settlements', {});
    expect((await operator.get(`/v1/settlements/${id}`)).statements).toMatchObject([
      { member: 'atlas', sales: '0.400000' },
      { member: 'gazette', sales: '0.600000' },
      { member: 'north', purchases: '1.000000', retail: '1.000000', net: '-1.010000' },
    ]);
  });
});

describe('redelivery', () => {
  test('a card spent to zero finds and redelivers a purchase whose id never reached it', async () => {
    const { atlas, issue, insert, pay, rightsOf, redeliver } = await startCards();
    const card = await issue('1');
    await pay(await insert(card), '1');

    const session = await insert(card);
    const [{ charge, resource }] = await rightsOf(session);
    expect([session.balance, resource]).toEqual(['0.000000', '/story']);
    expect(await redeliver(session, charge, { maxCount: 1 })).toMatchObject({ resource, count: 1 });
    expect(await outcome(redeliver(session, charge, { maxCount: 1 }))).toBe(
      '409 redelivery_count_reached',
    );
    expect(
      (await atlas.post('/v1/redelivery-rights', { bill: session.signRights({ seller: 'atlas' }) }))
        .items,
    ).toEqual([]);
    const bill = session.signRedelivery({ seller: 'atlas', charge });
    expect(await outcome(atlas.post('/v1/redeliveries', { bill, charge }))).toBe(
      '404 right_not_found',
    );
  });

  test('a bill for a list or a redelivery works once, and a repeat shows no later purchase', async () => {
    const { gazette, issue, insert, pay } = await startCards();
    const card = await issue('5');
    const session = await insert(card);
    const { id: charge } = await pay(session, '1');
    const listing = { bill: session.signRights({ seller: 'gazette' }) };
    const again = { bill: session.signRedelivery({ seller: 'gazette', charge }), charge };
    await gazette.post('/v1/redelivery-rights', listing, 'k');
    await pay(await insert(card), '1');

    expect(await outcome(gazette.post('/v1/redelivery-rights', listing))).toBe('409 bill_used');
    expect((await gazette.post('/v1/redelivery-rights', listing, 'k')).items).toMatchObject([
      { charge },
    ]);
    const outcomes = await Promise.all(
      [1, 2, 3, 4].map(() => outcome(gazette.post('/v1/redeliveries', again))),
    );
    expect(countOf(outcomes)).toEqual({ ok: 1, '409 bill_used': 3 });
  });

  test("nothing that sellers see of a card's two sessions links them", async () => {
    const { operator, gazette, atlas, issue, insert } = await startCards();
    const card = await issue('5');
    async function notesOf(seller, name) {
      const session = await insert(card);
      const item = { price: '1', resource: '/a' };
      const bill = session.signCharge({ seller: name, ...item });
      const charge = await seller.post('/v1/charges', { ...item, bill });
      const rights = await seller.post('/v1/redelivery-rights', {
        bill: session.signRights({ seller: name }),
      });
      const { id } = await operator.post('/v1/settlements', {});
      return JSON.stringify([
        bill,
        charge,
        rights,
        await seller.get(`/v1/settlements/${id}/lines`),
        await seller.get('/v1/balances'),
      ]);
    }
    const [mine, theirs] = [await notesOf(gazette, 'gazette'), await notesOf(atlas, 'atlas')];

    const pieces = mine.match(/[0-9a-f]{10}/g);
    expect(pieces.length).toBeGreaterThan(20);
    expect(pieces.filter((piece) => (theirs + card.id + card.account).includes(piece))).toEqual([]);
  });
});
