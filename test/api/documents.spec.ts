import { FarthingClient } from '#sdk/client';
import { KeyRing } from '#stores/keys';
import { eventually } from '#testing';
import { outcome, startNetwork } from '../harness/farthing.js';
import { startCards } from './cards.js';
import { ORIGINAL, settled, sign } from './documents.js';

async function start(terms) {
  const network = await startNetwork();
  const { identifier } = await sign(network, terms);
  return { ...network, identifier, session: await network.login({ credit: '10' }) };
}

test('one charge pays the owner its royalty and the server its commission, and each sees its part', async () => {
  const network = await start();
  const { farthing, north, south, gazette, atlas, session, identifier, buy, validate } = network;
  const asked = { identifier, price: '0.01' };
  expect(await validate(session, asked)).toMatchObject({
    wholesale: '2.000000',
    retail: '2.500000',
  });
  const charge = await buy(session, { ...asked, currency: 'EUR' });

  const sale = { seller: 'gazette', owner: 'atlas', document: '10.1000/182', royalty: '1.600000' };
  expect(await atlas.get(`/v1/charges/${charge.id}`)).toMatchObject({
    ...sale,
    retail: '2.500000',
  });
  expect(await outcome(south.get(`/v1/charges/${charge.id}`))).toBe('404 charge_not_found');
  expect((await farthing.events('Charged')).map(({ data }) => data.rates.split)).toEqual([
    { royalty: '1.600000', commission: '0.400000' },
  ]);

  const lineOf = async (member) => (await member.get('/v1/settlements/open/lines')).items;
  expect(await Promise.all([north, gazette, atlas].map(lineOf))).toMatchObject([
    [{ counterparty: 'gazette', purchases: '2.000000', account: session.account }],
    [{ counterparty: 'north', sales: '0.400000', reference: charge.id }],
    [{ counterparty: 'north', sales: '1.600000', reference: charge.id }],
  ]);
  expect(await settled(network, 'sales', 'purchases', 'fees')).toEqual({
    atlas: '1.6 0 0.056',
    gazette: '0.4 0 0.014',
    north: '0 2 0.02',
  });

  const told = (await atlas.get('/v1/feed')).items.at(-2);
  expect(told).toMatchObject({ type: 'charge.created', data: { ...sale, ownerFee: '0.056000' } });
  expect(JSON.stringify([told, await lineOf(atlas)])).not.toMatch(/acc_|ses_|sellerFee/);

  const again = { token: session.token, charge: charge.id };
  expect(await gazette.post('/v1/redeliveries', again)).toMatchObject({ count: 1 });
  expect(await outcome(atlas.post('/v1/redeliveries', again))).toBe('404 right_not_found');
});

test('a part of a hold is shared in proportion, and refunds undo it to the millionth', async () => {
  const network = await start({ royalty: '0.000667', commission: '0.000334' });
  const { farthing, gazette, atlas, session, identifier } = network;
  const hold = await gazette.post('/v1/holds', {
    token: session.token,
    resource: '/a',
    identifier,
  });
  const { id, royalty } = await gazette.post(`/v1/holds/${hold.id}/capture`, { price: '0.000500' });
  expect([hold.wholesale, royalty]).toEqual(['0.001001', '0.000333']);

  expect(await outcome(atlas.post(`/v1/charges/${id}/refunds`, {}))).toBe('404 charge_not_found');
  for (const amount of ['0.000001', '0.000013', '0.000222', undefined])
    await gazette.post(`/v1/charges/${id}/refunds`, { amount });

  const postings = (await farthing.events('Refunded')).flatMap(({ data }) => data.postings);
  expect(postings.filter(({ amount }) => amount.startsWith('-'))).toEqual([]);
  expect((await atlas.get('/v1/feed?type=charge.refunded')).items).toHaveLength(4);
  expect(await settled(network, 'sales', 'purchases', 'retail', 'fees')).toEqual({
    atlas: '0 0 0 0',
    gazette: '0 0 0 0',
    north: '0 0 0 0',
  });
});

test('after expiry it is refused with the address, but a repeat and an earlier hold stand', async () => {
  const { farthing, gazette, session, identifier } = await start();
  const client = new FarthingClient({ url: farthing.server.url, key: gazette.key });
  const sale = { token: session.token, resource: '/a', identifier };
  const first = await client.charge(sale, { idempotencyKey: 'k' });
  const hold = await client.placeHold({ ...sale, seconds: 3000 });
  farthing.advance(1800);

  for (const call of [
    () => client.charge(sale),
    () => client.placeHold(sale),
    () => client.validateToken({ token: session.token, identifier }),
  ]) {
    await expect(call()).rejects.toMatchObject({
      status: 410,
      code: 'document_expired',
      redirectUrl: ORIGINAL,
    });
  }
  expect(await client.charge(sale, { idempotencyKey: 'k' })).toEqual(first);
  expect(await client.captureHold(hold.id)).toMatchObject({ royalty: '1.600000' });
});

test('an identifier outlasts the key ring that it was signed under', async () => {
  const { farthing, identifier, login, buy } = await start();
  const next = KeyRing.generate();
  await farthing.restart({
    FARTHING_KEY_RING: `${next},${farthing.environment.FARTHING_KEY_RING}`,
  });
  await eventually(() =>
    expect(farthing.logLines.join()).toContain('sealed by the newest key alone'),
  );
  await farthing.restart({ FARTHING_KEY_RING: next });
  expect(await buy(await login(), { identifier })).toMatchObject({ owner: 'atlas' });
});

test("changed or foreign terms, another currency and a suspended owner's are refused", async () => {
  const network = await start();
  const { operator, session, identifier, buy, validate } = network;
  const [format, payload, tag] = identifier.split('.');
  const cheaper = Buffer.from(payload, 'base64url').toString().replace('1.6', '0.6');
  const foreign = (await start()).identifier;
  for (const each of [
    [format, Buffer.from(cheaper).toString('base64url'), tag].join('.'),
    foreign,
    'x',
  ])
    expect(await outcome(buy(session, { identifier: each }))).toBe('422 invalid_identifier');

  await operator.put('/v1/tariffs/EUR', { sellerFee: '0', homeFee: '0', valueClasses: {} });
  const inEuros = { identifier: (await sign(network, { currency: 'EUR' })).identifier };
  expect(await outcome(buy(session, inEuros))).toBe('403 wrong_currency');
  expect(await validate(session, inEuros)).toMatchObject({
    valid: false,
    reason: 'wrong_currency',
  });

  await operator.post('/v1/members/atlas/suspension', {});
  expect(await outcome(buy(session, { identifier }))).toBe('403 owner_suspended');
});

test('terms that make no sense are refused by field', async () => {
  const network = await startNetwork();
  for (const wrong of [
    { document: 'my essay' },
    { royalty: '-1' },
    { commission: '999999999999' },
    { expiresAt: '2020-01-01T00:00:00Z' },
    { redirectUrl: 'javascript:alert(1)' },
  ]) {
    await expect(sign(network, wrong)).rejects.toMatchObject({ field: Object.keys(wrong)[0] });
  }
  await expect(sign(network, { currency: 'JPY' })).rejects.toMatchObject({ code: 'no_tariff' });
  expect(
    await sign(network, { document: 'urn:isbn:0451450523', commission: undefined }),
  ).toMatchObject({
    owner: 'atlas',
    commission: '0.000000',
  });
});

test("a card pays for a document only by a bill for the document's price", async () => {
  const network = await startCards();
  const { gazette, issue, insert } = network;
  const { identifier } = await sign(network);
  const session = await insert(await issue('5'));
  const pay = (price) => {
    const bill = session.signCharge({ seller: 'gazette', price, resource: '/a' });
    return gazette.post('/v1/charges', { bill, price, resource: '/a', identifier });
  };
  expect(await outcome(pay('0.10'))).toBe('400 invalid_request');
  expect(await pay('2')).toMatchObject({ retail: '2.000000', royalty: '1.600000' });
});
