import { parse } from 'csv-parse/sync';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { eventually } from '#testing';
import { allItems, outcome, startNetwork } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';

const sum = (rows, column) =>
  formatDecimal(rows.reduce((total, row) => total + parseDecimal(row[column]), 0n));

test('each member gets its own statement, and remainders are carried', async () => {
  const { farthing, operator, north, gazette, atlas, login, buy } = await startNetwork();
  const session = await login();
  await buy(session);
  const { id } = await operator.post('/v1/settlements', {}, 'first');
  await buy(session);
  await farthing.restart();
  expect((await operator.post('/v1/settlements', {}, 'first')).id).toBe(id);
  const second = await operator.post('/v1/settlements', {});

  expect((await north.get(`/v1/settlements/${id}`)).statements).toEqual([
    {
      member: 'north',
      currency: 'USD',
      sales: '0.000000',
      purchases: '0.100000',
      retail: '0.125000',
      fees: '0.001000',
      adjustments: '0.000000',
      net: '-0.101000',
      carriedIn: '0.000000',
      payable: '-0.100000',
      carriedOut: '-0.001000',
    },
  ]);
  expect(await gazette.get(`/v1/settlements/${second.id}`)).toEqual({
    ...second,
    statements: [
      expect.objectContaining({
        net: '0.096500',
        carriedIn: '0.006500',
        payable: '0.100000',
        carriedOut: '0.003000',
      }),
    ],
  });
  expect((await atlas.get(`/v1/settlements/${id}`)).statements).toEqual([]);
  expect((await operator.get(`/v1/settlements/${id}`)).operator).toEqual([
    {
      currency: 'USD',
      fees: '0.004500',
      adjustments: '0.000000',
      net: '0.004500',
      carriedIn: '0.000000',
      payable: '0.010000',
      carriedOut: '-0.005500',
    },
  ]);
  expect((await atlas.get('/v1/settlements')).items.map((each) => each.id)).toEqual([
    id,
    second.id,
  ]);
  expect(await outcome(atlas.get('/v1/settlements/3'))).toBe('404 settlement_not_found');
  expect(await outcome(atlas.get('/v1/settlements/3/lines'))).toBe('404 settlement_not_found');
});

test('while charges keep arriving, each falls in one period, whatever the clock says', async () => {
  const { farthing, operator, gazette, login, buy } = await startNetwork();
  const other = farthing.as(operator.key, await farthing.startNode());
  const sessions = await Promise.all([1, 2, 3, 4].map((n) => login({ user: `user ${n}` })));
  const charged = [];
  const closing = [];
  await Promise.all(
    sessions.map(async (session, buyer) => {
      for (let n = 0; n < 30; n++) {
        charged.push((await buy(session, { price: '0.0137' })).id);
        farthing.advance(n % 2 ? 5 : -5);
        if (buyer < 2 && n % 10 === 5)
          closing.push([operator, other][buyer].post('/v1/settlements', {}));
      }
    }),
  );
  const settlements = [...(await Promise.all(closing)), await operator.post('/v1/settlements', {})];

  const settled = [];
  let paid = 0n;
  for (const { id } of settlements.sort((a, b) => a.id - b.id)) {
    const { statements, operator: fees } = await operator.get(`/v1/settlements/${id}`);
    const lines = await allItems(gazette, `/v1/settlements/${id}/lines?limit=7`);
    const own = statements.filter(({ member }) => member === 'gazette');
    expect(sum([...statements, ...fees], 'net')).toBe('0.000000');
    expect(sum(lines, 'net')).toBe(sum(own, 'net'));
    settled.push(...lines.map(({ reference }) => reference));
    paid += parseDecimal(sum(own, 'payable'));
  }
  expect(settlements.map(({ id }) => id)).toEqual(['1', '2', '3', '4', '5', '6', '7']);
  expect(settled.sort()).toEqual(charged.sort());
  expect(formatDecimal(paid)).toBe('1.580000');
});

test('a cut whose request died gets its statements from the workflow', async () => {
  const { farthing, operator, login, buy } = await startNetwork();
  await buy(await login());
  await interceptAppends(farthing, failingAt('SettlementCompleted'));
  expect(await outcome(operator.post('/v1/settlements', {}))).toBe('503 store_unavailable');

  await farthing.restart();
  await eventually(async () =>
    expect((await operator.get('/v1/settlements/1')).statements).toHaveLength(2),
  );
});

test("a home sees a customer's purchases since the last settlement, or of any period", async () => {
  const { operator, north, atlas, login, buy } = await startNetwork();
  const session = await login();
  const purchases = async (query = '') =>
    (await north.get(`/v1/accounts/${session.account}/purchases${query}`)).items.map(
      ({ seller, resource, retail }) => `${seller} ${resource} ${retail}`,
    );
  await buy(session);
  await buy(await login({ user: 'bob' }));
  expect(await purchases()).toEqual(['gazette /story 0.125000']);

  await operator.post('/v1/settlements', {});
  await buy(session, { price: '2', resource: '/map' }, atlas);
  expect(await purchases()).toEqual(['atlas /map 2.500000']);
  expect(await purchases('?period=1')).toEqual(['gazette /story 0.125000']);
  expect(await purchases('?period=all')).toHaveLength(2);
  expect((await atlas.get('/v1/settlements/open/lines')).items).toMatchObject([
    { sales: '2.000000' },
  ]);
});

test('1,000 lines with one timestamp, paged while more arrive, each come once', async () => {
  const { gazette, login, buy } = await startNetwork();
  const session = await login();
  const charged = [];
  while (charged.length < 1000) {
    charged.push(...(await Promise.all(Array.from({ length: 50 }, () => buy(session)))));
  }

  const seen = [];
  for (let page = { next: '' }; page.next !== undefined;) {
    charged.push(await buy(session));
    page = await gazette.get(`/v1/settlements/open/lines${page.next && `?cursor=${page.next}`}`);
    seen.push(...page.items.map(({ reference }) => reference));
  }
  expect(seen.sort()).toEqual(charged.map(({ id }) => id).sort());
  expect(
    parse(await gazette.get('/v1/settlements/open/lines.csv'), { columns: true }),
  ).toHaveLength(seen.length);
});

test('CSV has the same figures, no formulas, and nothing of the customer for a seller', async () => {
  const { operator, north, gazette, login, buy } = await startNetwork();
  const session = await login();
  const hostile = ['=HYPERLINK("x")', '+1+1', '-1+1', '@SUM(A1)', '\t=1', ' =1', '＝1'];
  const harmless = ['a,"b"\nc;=1', '/søndag'];
  for (const resource of [...hostile, ...harmless]) await buy(session, { price: '1', resource });
  await operator.post('/v1/settlements', {});
  const csv = async (client, file) =>
    parse(await client.get(`/v1/settlements/1/${file}`), { columns: true });

  expect(await csv(operator, 'statements.csv')).toEqual(
    (await operator.get('/v1/settlements/1')).statements,
  );
  const [sold, bought] = [await csv(gazette, 'lines.csv'), await csv(north, 'lines.csv')];
  expect(sold.map(({ resource }) => resource)).toEqual([
    ...hostile.map((text) => `'${text}`),
    ...harmless,
  ]);
  expect(sold[0]).toMatchObject({
    counterparty: 'north',
    account: '',
    retail: '0.000000',
    net: '0.965000',
  });
  expect(bought[0]).toMatchObject({
    counterparty: 'gazette',
    account: session.account,
    net: '-1.010000',
  });
  expect(await csv(operator, 'lines.csv?member=north')).toEqual(bought);
  expect(await outcome(gazette.get('/v1/settlements/1/lines.csv?member=north'))).toBe(
    '403 forbidden',
  );
  expect(await outcome(operator.get('/v1/settlements/1/lines.csv'))).toBe('400 invalid_request');
});
