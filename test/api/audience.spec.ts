import { FarthingClient } from '#sdk/client';
import { eventually } from '#testing';
import { allItems, outcome, START, startNetwork } from '../harness/farthing.js';
import { startCards } from './cards.js';
import { startShop, visit } from './origin.js';
import { join, startHouse } from './peers.js';
import { logLine } from './reports.js';

const DAY = 86_400;

/** Each row as its grouping, then accesses, free ones, sessions and customers, then its revenue. */
async function rowsOf(caller, query) {
  const { by, items } = await caller.get(`/v1/audience?${query}`);
  return items.map((row) =>
    [
      ...by.map((dimension) => row[dimension] ?? '-'),
      ...[row.accesses, row.free, row.sessions, row.customers],
      ...Object.entries(row.revenue).map(([currency, amount]) => `${Number(amount)}${currency}`),
    ].join(' '),
  );
}

/** Over two days, one customer of `north` reads in three sessions, and one of `south` in one. */
async function startReading() {
  const network = await startNetwork();
  const { farthing, login, buy, south, gazette, atlas } = network;
  const first = await login();
  const story = await buy(first);
  await buy(first, { resource: '/map', price: '0.80' }, atlas);
  await buy(await login({ user: 'bo', serviceClass: 'plain' }, south));
  farthing.advance(DAY);
  const { token } = await login({ serviceClass: 'plain' });
  await gazette.post('/v1/redeliveries', { token, charge: story.id });
  await buy(await login(), { resource: '/tides', price: '0' });
  return { ...network, story };
}

test('sessions and customers are distinct in every grouping', async () => {
  const { operator } = await startReading();

  expect(await rowsOf(operator, '')).toEqual([
    '2030-01-01 3 0 2 2 1USD',
    '2030-01-02 2 2 2 1 0USD',
  ]);
  expect(await rowsOf(operator, 'by=seller')).toEqual([
    'atlas 1 0 1 1 0.8USD',
    'gazette 4 2 4 2 0.2USD',
  ]);
  expect(await rowsOf(operator, 'by=resource')).toEqual([
    '/map 1 0 1 1 0.8USD',
    '/story 3 1 3 2 0.2USD',
    '/tides 1 1 1 1 0USD',
  ]);
  expect(await rowsOf(operator, 'by=home,serviceClass')).toEqual([
    'north basic 3 1 2 1 0.9USD',
    'north plain 1 1 1 1',
    'south plain 1 0 1 1 0.1USD',
  ]);
  expect((await operator.get('/v1/audience')).total).toEqual({
    ...{ accesses: 5, free: 2, sessions: 4, customers: 2 },
    revenue: { USD: '1.000000' },
  });
});

test.each([
  ['from=2030-01-02', ['2030-01-02 2 2 2 1 0USD']],
  ['to=2030-01-01&home=south', ['2030-01-01 1 0 1 1 0.1USD']],
  ['resource=/story&serviceClass=plain&by=home', ['north 1 1 1 1', 'south 1 0 1 1 0.1USD']],
  ['by=resource&top=1', ['/story 3 1 3 2 0.2USD']],
  ['by=resource&top=1&rankIn=USD', ['/map 1 0 1 1 0.8USD']],
])('?%s narrows the report', async (query, rows) => {
  expect(await rowsOf((await startReading()).operator, query)).toEqual(rows);
});

test('a refund comes off the day of its charge, also after a rebuild', async () => {
  const { operator, gazette, north, story } = await startReading();
  await gazette.post(`/v1/charges/${story.id}/refunds`, { amount: '0.04' });

  expect(await rowsOf(gazette, 'to=2030-01-01')).toEqual(['2030-01-01 2 0 2 2 0.16USD']);
  expect((await north.get('/v1/audience')).total).toMatchObject({
    revenue: { USD: '0.860000' },
    retail: { USD: '1.075000' },
  });
  expect(await operator.post('/v1/projections/accesses/dry-runs', {})).toMatchObject({ count: 0 });
});

test('a member sees its own part, and no id of anybody', async () => {
  const { gazette, south } = await startReading();
  const finest = '/v1/audience?by=day,seller,resource,home,serviceClass';

  expect(await rowsOf(gazette, 'by=seller')).toEqual(['gazette 4 2 4 2 0.2USD']);
  expect(await rowsOf(south, 'by=home&seller=gazette')).toEqual(['south 1 0 1 1 0.1USD']);
  expect(await outcome(gazette.get('/v1/audience?seller=atlas'))).toBe('403 forbidden');
  expect(await outcome(gazette.get('/v1/audience?as=home&home=north'))).toBe('403 forbidden');
  expect(await outcome(south.get('/v1/audience?home=north'))).toBe('403 forbidden');
  expect(JSON.stringify(await gazette.get(finest))).not.toMatch(/ann|(acc|ses|cus|usr)_|retail/);
});

test('a customer who pays in two currencies is one, in JSON and in CSV', async () => {
  const { farthing, operator, north, gazette, login, buy } = await startNetwork();
  await operator.put('/v1/tariffs/EUR', { sellerFee: '0', homeFee: '0', valueClasses: {} });
  await north.put('/v1/service-classes/euro', { currency: 'EUR', markup: '1', sessionSeconds: 60 });
  await buy(await login(), { resource: '=1+1', price: '0.10' });
  await buy(await login({ serviceClass: 'euro' }), { resource: '=1+1', price: '0.30' });
  await buy(await login(), { resource: '/b', price: '1' });
  const { audience } = new FarthingClient({ url: farthing.server.url, key: gazette.key });

  expect((await audience.getAudience({ by: ['home', 'seller'] })).items).toMatchObject([
    { sessions: 3, customers: 1, revenue: { EUR: '0.300000', USD: '1.100000' } },
  ]);
  expect((await audience.getAudienceFile({ by: ['resource'] })).split('\r\n')).toEqual([
    'resource,accesses,free,sessions,customers,revenueEUR,revenueUSD',
    '/b,1,0,1,1,0.000000,1.000000',
    "'=1+1,2,0,2,1,0.300000,0.100000",
    '',
  ]);
});

test("a card's sessions are one customer to its home, and two to a seller", async () => {
  const { north, gazette, issue, insert, pay, redeliver } = await startCards();
  const card = await issue('5');
  const { id } = await pay(await insert(card), '1');
  await redeliver(await insert(card), id);

  expect(await rowsOf(north, 'by=serviceClass,resource')).toEqual(['card /story 2 1 2 1 1USD']);
  expect(await rowsOf(gazette, 'by=serviceClass')).toEqual(['card 2 1 2 2 1USD']);
});

test('each access through the gateway counts once', async () => {
  const { gazette, register, token } = await startShop();
  const contents = [
    await register(),
    await register({ access: 'public' }),
    await register({ access: 'redirect' }),
  ];
  for (const { link } of [...contents, ...contents]) await visit(link, { token });
  await visit(contents[0].link, { token, method: 'HEAD' });

  await eventually(async () =>
    expect(await rowsOf(gazette, 'by=home')).toEqual(['- 4 4 0 0', 'north 2 1 1 1 0.8USD']),
  );
  expect(await rowsOf(gazette, `resource=/c/${contents[1].id}`)).toEqual(['2030-01-01 2 2 0 0']);
});

test('rows that arrive between two pages make none repeat', async () => {
  const { gazette, login, buy } = await startNetwork();
  const session = await login();
  const long = `/d${'d'.repeat(8000)}`;
  for (const resource of ['/b', long, '/e']) await buy(session, { resource, price: '1' });
  const path = '/v1/audience?by=resource&limit=2';
  const { next } = await gazette.get(path);
  await buy(session, { resource: '/a', price: '1' });

  expect((await gazette.get(`${path}&cursor=${next}`)).items).toMatchObject([{ resource: '/e' }]);
  expect(await allItems(gazette, path)).toHaveLength(4);
});

test('a fault in the query is named', async () => {
  const { operator } = await startNetwork();
  const faults = {
    'by=day,day': 'by',
    'by=customer': 'by',
    'by=': 'by',
    'to=2030-02-30': 'to',
    'from=2030-01-02&to=2030-01-01': 'from',
    'rankIn=USD': 'rankIn',
    'top=3&limit=2': 'top',
    'cursor=x': 'cursor',
  };
  for (const [query, field] of Object.entries(faults)) {
    const { status, body } = await operator.send('GET', `/v1/audience?${query}`);
    expect([query, status, body.field]).toEqual([query, 400, field]);
  }
});

test("a sale to another house's customer counts at both houses", async () => {
  const tariff = { sellerFee: '0.03', homeFee: '0.01', valueClasses: {} };
  const east = await startHouse('east', { north: ['home'] }, tariff);
  const west = await startHouse('west', { gazette: ['seller'] }, tariff);
  await join(east, east, west);
  await east.north.put('/v1/service-classes/basic', {
    currency: 'USD',
    markup: '2',
    sessionSeconds: 60,
  });
  const login = () => east.north.post('/v1/sessions', { user: 'ann', serviceClass: 'basic' });
  const sale = { token: (await login()).token, resource: '/story', price: '1' };
  const { id } = await west.gazette.post('/v1/charges', sale);
  await west.gazette.post('/v1/redeliveries', { token: (await login()).token, charge: id });
  await west.gazette.post(`/v1/charges/${id}/refunds`, { amount: '0.25' });

  for (const caller of [west.gazette, east.north]) {
    expect(await rowsOf(caller, 'by=seller,resource,home,serviceClass')).toEqual([
      'gazette /story north basic 2 1 2 1 0.75USD',
    ]);
  }
});

test('a late line counts once, on its own day, also where it is a free reload', async () => {
  const { farthing, gazette, login } = await startNetwork();
  const terms = { token: (await login()).token, valueClass: 'page', maxCount: '1' };
  const log = ['a', 'b', 'a'].map((id) => logLine(START + 5000, { id, ...terms })).join('\n');
  farthing.advance(2 * DAY);
  await gazette.send('POST', '/v1/access-reports', log, { 'content-type': 'text/plain' });

  expect(await rowsOf(gazette, 'by=day,serviceClass')).toEqual(['2030-01-01 basic 2 1 1 1 0.1USD']);
});

test("a royalty is its owner's revenue, and the access is the server's", async () => {
  const { operator, gazette, atlas, login, buy } = await startNetwork();
  const { identifier } = await atlas.post('/v1/document-identifiers', {
    ...{ document: 'urn:example:map', currency: 'USD', royalty: '0.80', commission: '0.20' },
    ...{ expiresAt: '2031-01-01T00:00:00Z', redirectUrl: 'https://atlas.example/map' },
  });
  const { id } = await buy(await login(), { resource: '/copy', identifier });
  await gazette.post(`/v1/charges/${id}/refunds`, { amount: '0.50' });

  expect(await rowsOf(operator, '')).toEqual(['2030-01-01 1 0 1 1 0.5USD']);
  expect(await rowsOf(gazette, 'by=resource')).toEqual(['/copy 1 0 1 1 0.1USD']);
  expect(await rowsOf(atlas, 'by=resource')).toEqual(['urn:example:map 0 0 0 0 0.4USD']);
});
