import { FarthingClient } from '#sdk/client';
import { allItems, outcome, START, startNetwork } from '../harness/farthing.js';
import { startCards } from './cards.js';

const auditOf = (farthing, { key }) => new FarthingClient({ url: farthing.server.url, key }).audit;
const typesIn = ({ steps }) => steps.map(({ type }) => type);

describe("a charge's story", () => {
  test('runs from the session to the settlement, and a seller sees nothing of the customer', async () => {
    const { farthing, operator, north, south, gazette, atlas, login, validate, buy } =
      await startNetwork();
    await operator.post('/v1/settlements', {});
    const session = await login();
    const { token } = session;
    await validate(session);
    await validate(session, { price: '1' });
    await validate(session, {}, atlas);
    const hold = await gazette.post('/v1/holds', { token, resource: '/film', price: '1' });
    const charge = await gazette.post(`/v1/holds/${hold.id}/capture`, { price: '0.8' });
    await validate(session);
    await buy(session);
    await gazette.post('/v1/redeliveries', { token, charge: charge.id });
    await north.delete(`/v1/sessions/${session.id}`);
    await operator.post('/v1/settlements', {});
    await north.post(`/v1/charges/${charge.id}/disputes`, { reason: 'defective', amount: '0.4' });
    await gazette.post(`/v1/charges/${charge.id}/refunds`, { amount: '0.4' });
    await operator.post('/v1/settlements', {});

    const [whole, homes, sellers] = await Promise.all(
      [operator, north, gazette].map((caller) =>
        auditOf(farthing, caller).getChargeStory(charge.id),
      ),
    );
    expect(whole.charge).toEqual(charge);
    expect(whole.steps.map(({ summary }) => summary)).toEqual([
      'The session started',
      'The seller was told that the token is valid',
      '1.25 USD was held',
      'The hold was captured',
      'Sold for 0.80 USD, and billed at 1.00 USD',
      'Redelivery 1, free of charge',
      'The session was ended',
      'Settlement 2 put it on the statements, and sealed it',
      'The home disputed 0.40 USD',
      'The dispute was accepted',
      '0.40 USD was refunded, and the customer got 0.50 USD',
    ]);
    expect(whole.steps[1].data.quote.wholesale).toBe('1.000000');
    expect(typesIn(homes)).toEqual(typesIn(whole));
    expect(typesIn(sellers)).toEqual(typesIn(whole).filter((type) => !type.startsWith('Session')));
    expect(JSON.stringify(homes)).toContain(session.account);
    expect(JSON.stringify(sellers)).not.toMatch(/acc_|ses_|cus_|"(account|session|customer)"/);
    for (const stranger of [south, atlas])
      expect(await outcome(stranger.get(`/v1/charges/${charge.id}/story`))).toBe(
        '404 charge_not_found',
      );
  });

  test("follows the right to another home's card, which the first home does not see", async () => {
    const {
      operator,
      north,
      south,
      gazette,
      anyone,
      issue,
      insert,
      pay,
      redeliver,
      transferRequest,
    } = await startCards();
    const [first, second] = [
      await insert(await issue('2')),
      await insert(await issue('1', {}, south)),
    ];
    const { id } = await pay(first, '0.5');
    await anyone.post('/v1/card-transfers', transferRequest([first], second));
    await redeliver(second, id);

    const stories = await Promise.all(
      [operator, north, gazette].map((caller) => caller.get(`/v1/charges/${id}/story`)),
    );
    expect(stories.map(typesIn)).toEqual([
      ['SessionStarted', 'Charged', 'TransferSent', 'TransferReceived', 'Redelivered'],
      ['SessionStarted', 'Charged', 'TransferSent'],
      ['Charged', 'Redelivered'],
    ]);
  });
});

describe("a book's history", () => {
  test('has the balance as of any time, even where the clock has gone back', async () => {
    const { farthing, north, gazette, login, buy } = await startNetwork();
    const [MINUTE, DAY] = [60_000, 86_400_000];
    const offsets = [0, 1, MINUTE - 1, MINUTE, DAY + MINUTE + 5, DAY, DAY - 1];
    const charges = [];
    for (const [index, offset] of offsets.entries()) {
      farthing.now = START + offset;
      const session = await login({ serviceClass: 'plain' });
      charges.push({
        ...(await buy(session, { price: String(2 ** index) })),
        account: session.account,
      });
    }

    for (const [caller, book, sign] of [
      [gazette, 'member:gazette:sales', 1],
      [north, `customer:north:${charges[0].account}`, -1],
    ]) {
      for (const offset of offsets.flatMap((each) => [each - 1, each])) {
        const asOf = new Date(START + offset).toISOString();
        const due = charges
          .filter(({ time }) => time <= asOf)
          .sort((a, b) => b.time.localeCompare(a.time));
        const items = due.map(({ id, time, wholesale }) => ({
          time,
          type: 'Charged',
          reference: id,
          amount: (sign * wholesale).toFixed(6),
        }));
        const balance = items.reduce((sum, { amount }) => sum + Number(amount), 0).toFixed(6);
        expect(
          await auditOf(farthing, caller).getBookHistory(book, { currency: 'USD', asOf }),
        ).toEqual({ book, currency: 'USD', asOf, balance, items });
      }
    }
  });

  test('is as of now unless told, is paged, and is only for its own member', async () => {
    const { operator, north, gazette, login, buy } = await startNetwork();
    const session = await login();
    const charges = [await buy(session), await buy(session), await buy(session)];
    const path = (book, query = 'currency=USD') => `/v1/books/${book}/history?${query}`;

    expect((await operator.get(path('operator:fees'))).balance).toBe('0.013500');
    expect(
      (await allItems(gazette, path('member:gazette:sales', 'currency=USD&limit=2'))).map(
        ({ reference }) => reference,
      ),
    ).toEqual(charges.map(({ id }) => id).reverse());
    const calls = [
      north.get(path('member:gazette:sales')),
      north.get(path('operator:fees')),
      gazette.get(path(`customer:north:${session.account}`)),
      operator.get(path('member:north:takings')),
      operator.get(path('operator:fees', '')),
      operator.get(path('operator:fees', 'currency=USD&asOf=yesterday')),
    ];
    expect(await Promise.all(calls.map(outcome))).toEqual([
      ...Array(4).fill('404 book_not_found'),
      ...Array(2).fill('400 invalid_request'),
    ]);
  });
});

test('the operator lists events newest first, by stream, type or both', async () => {
  const { farthing, operator, north, login, buy } = await startNetwork();
  const [ann, bob] = [await login(), await login({ user: 'bob' })];
  for (const session of [ann, bob, ann]) await buy(session);
  const all = (await farthing.events())
    .map((event) => ({ ...event, position: undefined }))
    .reverse();
  const stream = `account-${ann.account}`;

  for (const filter of [
    {},
    { stream },
    { type: 'Charged' },
    { stream, type: 'Charged' },
    { stream: 'none' },
  ]) {
    const due = all.filter((event) =>
      Object.entries(filter).every(([field, value]) => event[field] === value),
    );
    expect(
      await allItems(operator, `/v1/events?${new URLSearchParams({ ...filter, limit: 2 })}`),
    ).toEqual(due);
  }
  expect((await auditOf(farthing, operator).listLoggedEvents({ limit: 1 })).items).toEqual([
    all[0],
  ]);
  expect(await outcome(north.get('/v1/events'))).toBe('403 forbidden');
});
