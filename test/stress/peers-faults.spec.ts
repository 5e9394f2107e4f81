import { eventually } from '#testing';
import { outcome, START } from '../harness/farthing.js';
import { interceptAppends } from '../harness/faults.js';
import { join, startHouse, startMockHouse, startPeers, statementsOf } from '../api/peers.js';

const TARIFF = { sellerFee: '0', homeFee: '0', valueClasses: {} };

/** `west` has the sellers `gazette` and `atlas`, and its peer `mock` says what a test tells it to. */
async function startWithMock() {
  const [west, mock] = await Promise.all([
    startHouse('west', { gazette: ['seller'], atlas: ['seller'] }, TARIFF),
    startMockHouse('mock'),
  ]);
  await west.peers().admitHouse('mock', mock);
  await join(west, west);
  return { west, mock };
}

const LINE = {
  id: `chg_${'a'.repeat(56)}`,
  kind: 'charge',
  time: new Date(START).toISOString(),
  home: 'north',
  seller: 'gazette',
  currency: 'USD',
  wholesale: '1.000000',
};
const ENTRY = { ...LINE, charge: LINE.id, resource: '/story' };

describe('fetching', () => {
  /** From the log, since a node with no background work has no projections. */
  async function salesAtCut({ operator, farthing }) {
    await operator.post('/v1/settlements', {});
    const issued = await farthing.events('StatementIssued');
    return Object.fromEntries(issued.map(({ data }) => [data.member, Number(data.sales)]));
  }

  test('from a silent peer holds up that from no other', async () => {
    const { west, mock } = await startWithMock();
    const east = await startHouse('east', {}, TARIFF);
    await join(west, east, west);
    east.wire.mode = 'silent';
    east.wire.messages.length = 0;
    const unanswered = await eventually(() => {
      expect(east.wire.messages).toHaveLength(1);
      return east.wire.messages[0];
    });

    // Only a later round can bring it.
    let asked = 0;
    mock.answers.entries = ({ after }) => ({
      content: { entries: asked++ === 0 || after ? [] : [ENTRY] },
    });
    await eventually(async () =>
      expect(await west.farthing.events('PeerSaleBooked')).toHaveLength(1),
    );
    expect(unanswered.waiting).toBe(true);
  });

  test('is tried by a settlement that follows a failure at once', async () => {
    const { east, west, login, buy } = await startPeers();
    await interceptAppends(west.farthing, () => undefined);
    east.wire.mode = 'deaf';
    expect(await outcome(buy(await login()))).toBe('503 peer_unavailable');
    expect(await salesAtCut(west)).toEqual({});

    east.wire.mode = 'up';
    expect((await salesAtCut(west)).gazette).toBe(0.1);
  });

  test('stops at a peer that gives the same page again', async () => {
    const { west, mock } = await startWithMock();
    await interceptAppends(west.farthing, () => undefined);
    mock.answers.entries = () => ({ content: { entries: Array(200).fill(ENTRY) } });

    expect((await salesAtCut(west)).gazette).toBe(1);
    expect(await west.farthing.events('PeerFollowed')).toHaveLength(1);
  });

  test('books the sale of a seller that another node has just admitted', async () => {
    const { west, mock } = await startWithMock();
    await interceptAppends(west.farthing, () => undefined);
    const other = west.farthing.as(
      west.operator.key,
      await west.farthing.startNode({ role: 'api' }),
    );
    mock.answers.entries = () => ({ content: { entries: [{ ...ENTRY, seller: 'fresh' }] } });

    await west.operator.get('/v1/house');
    await other.post('/v1/members', { id: 'fresh', name: 'Fresh', roles: ['seller'] });
    expect((await salesAtCut(west)).fresh).toBe(1);
  });
});

describe('the root', () => {
  test('is asked about each new seller, however soon after the last', async () => {
    const { west, login, buy } = await startPeers();
    const session = await login();
    for (const id of ['first', 'second', 'third']) {
      const seller = await west.admit(id, ['seller']);
      expect(await outcome(buy(session, undefined, undefined, seller))).toBe('ok');
    }
  });

  test('that is down leaves a new seller to try again, and stops no other', async () => {
    const [root, east, west] = await Promise.all([
      startHouse('root', {}),
      startHouse('east', { north: ['home'] }, TARIFF),
      startHouse('west', { gazette: ['seller'] }, TARIFF),
    ]);
    await join(root, east, west);
    await east.north.put('/v1/service-classes/basic', {
      currency: 'USD',
      markup: '1',
      sessionSeconds: 60,
    });
    const { token } = await east.north.post('/v1/sessions', { user: 'ann', serviceClass: 'basic' });
    const charge = (seller) =>
      outcome(seller.post('/v1/charges', { token, resource: '/', price: '1' }));
    await interceptAppends(east.farthing, () => undefined);
    const listed = await west.admit('listed', ['seller']);
    await west.peers().syncDirectory();

    root.wire.mode = 'cut';
    expect(await charge(await west.admit('unlisted', ['seller']))).toBe('503 peer_unavailable');
    root.wire.mode = 'silent';
    expect([await charge(listed), await charge(west.gazette)]).toEqual([
      '503 peer_unavailable',
      'ok',
    ]);
  });

  test('stays as it was when another does not answer', async () => {
    const { east, west } = await startPeers();
    await expect(west.peers().setRoot({ ...east, key: 'a'.repeat(64) })).rejects.toMatchObject({
      code: 'peer_unavailable',
    });
    expect((await west.peers().getOwnHouse()).root).toEqual({ url: east.url, key: east.key });
  });
});

test("one seller's overlong token is invalid, and closes the link to no other", async () => {
  const { west, login, buy } = await startPeers();
  const session = await login();
  const token = session.token.padEnd(1024 * 1024 - 20, 'A');

  expect(await west.gazette.post('/v1/validations', { token })).toMatchObject({
    valid: false,
    reason: 'invalid_token',
  });
  expect(await outcome(buy(session))).toBe('ok');
});

test("a peer's answer that is not to the request reaches neither the seller nor the books", async () => {
  const { west, mock } = await startWithMock();
  const { token } = mock;
  const asking = (path, request) => (answer) => {
    mock.answers.relay = () => answer;
    return outcome(west.gazette.post(path, request));
  };
  const answerOf = (entry, shown = entry) => ({ content: { reply: shown, entries: [entry] } });
  const problemOf = (status) => ({ problem: { code: 'its_own', status, detail: 'No.' } });
  const charge = asking('/v1/charges', { token, resource: '/story', price: '1', currency: 'USD' });
  const refund = asking(`/v1/charges/${ENTRY.id}/refunds`, { amount: '0.25' });
  const validate = asking('/v1/validations', { token });
  const refunded = { ...ENTRY, kind: 'refund', id: `rfd_${'b'.repeat(56)}`, wholesale: '0.250000' };
  const unavailable = '503 peer_unavailable';

  for (const answer of [
    { content: { reply: ENTRY, entries: [] } },
    answerOf({ ...ENTRY, wholesale: '0.010000' }),
    answerOf({ ...ENTRY, wholesale: '0.010000' }, ENTRY),
    answerOf({ ...ENTRY, seller: 'atlas' }),
    answerOf({ ...ENTRY, currency: 'EUR' }),
    answerOf({ ...ENTRY, resource: '/other' }),
    answerOf({ ...ENTRY, charge: refunded.id }),
    answerOf(refunded),
    problemOf(401),
    problemOf(500),
  ])
    expect([answer, await charge(answer)]).toEqual([answer, unavailable]);
  for (const answer of [
    answerOf(ENTRY, { valid: false }),
    { content: { reply: { valid: 'yes', home: 'north' }, entries: [] } },
    { content: { reply: { valid: true, home: ['atlas'] }, entries: [] } },
    { content: { reply: { valid: false, loginUrl: 'javascript:void(0)' }, entries: [] } },
  ])
    expect([answer, await validate(answer)]).toEqual([answer, unavailable]);
  expect(await west.farthing.events('PeerSaleBooked')).toEqual([]);

  expect([await charge(problemOf(402)), await charge(answerOf(ENTRY))]).toEqual([
    '402 its_own',
    'ok',
  ]);
  expect([
    await refund(answerOf({ ...refunded, wholesale: '1.000000' })),
    await refund(answerOf(refunded)),
  ]).toEqual([unavailable, 'ok']);
  expect((await statementsOf(west)).gazette[0]).toBe(0.75);
});

test('a reconciliation ends at a peer whose pages go round', async () => {
  const { west, mock } = await startWithMock();
  let pages = 0;
  mock.answers.books = () => ({
    content: { items: [LINE], next: ++pages < 20 ? 'more' : undefined },
  });

  expect(await outcome(west.operator.get('/v1/houses/mock/reconciliation'))).toBe(
    '503 peer_unavailable',
  );
  expect(pages).toBe(2);
});
