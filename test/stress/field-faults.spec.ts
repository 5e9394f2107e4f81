// Faults that users of other ledgers have met. docs/testing.md lists every kind with its tests.
import fc from 'fast-check';
import { formatDecimal, movements, parseDecimal } from '#kernel/money';
import { FarthingClient, X402Scheme } from '#sdk/client';
import { asHeader } from '#sdk/paywall';
import { eventually } from '#testing';
import { countOf, outcome } from '../harness/farthing.js';
import { sign } from '../api/documents.js';
import { startLicensing } from '../api/licensing.js';
import { startShop, visit } from '../api/origin.js';

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n);
const booksOf = async ({ operator }) => (await operator.get('/v1/balances')).items;

test('at any rates, the shares of a charge add up, and any parts of it refunded undo every book', async () => {
  const network = await startLicensing();
  const { farthing, operator, north, gazette, login, buy } = network;
  const rate = (max) => fc.bigInt(0n, max).map(formatDecimal);
  const terms = fc.record({
    sellerFee: rate(1_000_000n),
    homeFee: rate(1_000_000n),
    markup: rate(3_000_000n),
    parts: fc.array(fc.bigInt(1n, 99_999n), { minLength: 1, maxLength: 4 }),
    royaltyPercent: fc.option(fc.bigInt(1n, 100n)),
  });

  const undone = async ({ markup, parts, royaltyPercent, ...fees }) => {
    await operator.put('/v1/tariffs/USD', { ...fees, valueClasses: {} });
    await north.put('/v1/service-classes/basic', { currency: 'USD', markup, sessionSeconds: 60 });
    const price = sum(parts);
    const royalty = royaltyPercent && (price * royaltyPercent + 99n) / 100n;
    const split = royalty && {
      royalty: formatDecimal(royalty),
      commission: formatDecimal(price - royalty),
    };
    const sale = split
      ? { identifier: (await sign(network, split)).identifier }
      : { price: formatDecimal(price) };
    const { id } = await buy(await login({ user: 'bob' }), sale);
    for (const part of parts)
      await gazette.post(`/v1/charges/${id}/refunds`, { amount: formatDecimal(part) });

    const events = (await farthing.events()).filter(({ data }) =>
      [data.id, data.charge].includes(id),
    );
    const moved = events
      .filter(({ data }) => data.postings)
      .map(({ data }) => movements(data.postings));
    const into = (all, ending) =>
      sum(all.filter(({ book }) => book.endsWith(ending)).map(({ amount }) => amount));
    // Worked out here from the rates, each product rounded half up once.
    const times = (amount, factor) => (amount * parseDecimal(factor) + 500_000n) / 1_000_000n;
    const [charged] = moved;
    expect({
      retail: into(charged, 'north:retail'),
      purchases: into(charged, 'north:purchases'),
      homeFee: into(charged, 'north:fees'),
      operator: into(charged, 'operator:fees'),
    }).toEqual({
      retail: times(price, markup),
      purchases: -price,
      homeFee: -times(price, fees.homeFee),
      operator:
        times(price, fees.homeFee) +
        times(royalty ?? 0n, fees.sellerFee) +
        times(price - (royalty ?? 0n), fees.sellerFee),
    });
    expect(moved.map((each) => into(each, ':sales'))).toEqual([
      price,
      ...parts.map((part) => -part),
    ]);
    expect(moved.flat().filter(({ book }) => into(moved.flat(), book) !== 0n)).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(terms, undone), {
    seed: Number(process.env.FARTHING_TEST_SEED ?? 8402),
    numRuns: 20,
  });
});

test('a hold that was refused, released or left to expire cannot be captured, and no book moves', async () => {
  const network = await startLicensing({}, { role: 'api' });
  const { farthing, gazette, login } = network;
  const session = await login({ serviceClass: 'plain' });
  const hold = (price, more) =>
    gazette.post('/v1/holds', { token: session.token, resource: '/a', price, ...more });
  const [released, expired] = [await hold('1'), await hold('1', { seconds: 10 })];
  await gazette.delete(`/v1/holds/${released.id}`);
  const { reply: refused } = await hold('100').catch((error) => error);
  // No sweeper runs on this node, so the capture is the first to meet the expiry.
  farthing.advance(10);

  // A refusal gives no id. The nearest thing is one that leads to the same account.
  expect([refused.status, refused.body.id]).toEqual([402, undefined]);
  const nearest = session.id.replace(/^[a-z]+/, released.id.split('_')[0]);
  const captures = [nearest, released.id, expired.id].map((id) =>
    outcome(gazette.post(`/v1/holds/${id}/capture`, {})),
  );
  expect(await Promise.all(captures)).toEqual([
    '404 hold_not_found',
    '409 hold_over',
    '409 hold_over',
  ]);
  const moves = (await farthing.events()).filter(({ data }) => data.postings?.length > 0);
  expect(moves.map(({ type }) => type)).toEqual(['ToppedUp']);
});

test('after a reply is lost, the retry gets the first answer, and the content comes again for nothing', async () => {
  const network = await startLicensing();
  const { farthing, gazette, login, funds } = network;
  const { token } = await login();
  const lost = [];
  const seller = new FarthingClient({
    url: farthing.server.url,
    key: gazette.key,
    async fetch(...request) {
      const response = await fetch(...request);
      if (lost.length > 0) return response;
      lost.push(await response.json());
      throw new TypeError('fetch failed');
    },
  });

  const charge = await seller.charge({ token, resource: '/story', price: '0.8' });
  expect([charge]).toEqual(lost);
  const books = await booksOf(network);
  expect(await gazette.post('/v1/redeliveries', { token, charge: charge.id })).toMatchObject({
    resource: '/story',
    count: 1,
  });
  expect([await booksOf(network), await funds()]).toEqual([books, [99, 0]]);
});

test('four requests at once with one signed payment make one charge and one delivery', async () => {
  const { farthing, id, token, seen, register, funds } = await startShop();
  // The payer dates its payment by the real clock.
  farthing.now = Date.now();
  const url = `${farthing.server.url}/c/${(await register()).id}`;
  const { accepts } = JSON.parse(
    Buffer.from((await visit(url)).headers['payment-required'], 'base64'),
  );
  const payer = new X402Scheme({ session: { id, token }, maxRetail: '1' });
  const headers = {
    'payment-signature': asHeader(await payer.createPaymentPayload(2, accepts[0])),
  };
  const fetchesBefore = seen.length;

  const replies = await Promise.all([1, 2, 3, 4].map(() => visit(url, { headers })));
  expect(countOf(replies.map(({ summary }) => summary))).toEqual({ 200: 1, '402 bill_used': 3 });
  expect([seen.length - fetchesBefore, await funds()]).toEqual([1, '9']);
  expect(await farthing.events('Charged')).toHaveLength(1);
});

test('the seat of a silent client goes to the next, after a shortened lease and after an outage', async () => {
  const { farthing, north, define, license, start } = await startLicensing();
  await define('cad', { licenseOnly: true });
  await license('cad', 'anyone', { seats: 1 });
  const next = () => start('cad', '0', { leaseSeconds: 600 });
  const first = await next();
  await north.post(`/v1/runs/${first.id}/heartbeats`, { leaseSeconds: 30 });

  farthing.advance(29);
  expect(await outcome(next())).toBe('409 seats_taken');
  farthing.advance(1);
  expect(await eventually(next)).toMatchObject({ licensed: ['cad'] });

  // This one never sends a heartbeat, and its lease ends while no server runs.
  await farthing.server.close();
  farthing.advance(600);
  await farthing.restart();
  expect(await eventually(next)).toMatchObject({ licensed: ['cad'] });
});
