import { eventually } from '#testing';
import { allItems, outcome, startNetwork } from '../harness/farthing.js';
import { startCards } from './cards.js';
import { startVendor } from './shop.js';
import { webhooksOf } from './webhooks.js';

const FEED = { name: 'feed_events' };

const typesIn = (events) => events.map(({ type }) => type);
const dataOf = (events, type) =>
  events.filter((each) => each.type === type).map(({ data }) => data);

/** Gives a function for what a member's feed has gained since it was last called. */
async function follow(member) {
  let { cursor } = await member.get('/v1/feed?limit=1000');
  return async () => {
    const page = await member.get(`/v1/feed?limit=1000&cursor=${cursor}`);
    cursor = page.cursor;
    return page.items;
  };
}

test('a home and a seller each see their own side of a sale, and other members nothing', async () => {
  const { operator, north, south, gazette, atlas, login, buy } = await startNetwork();
  const feeds = await Promise.all([north, gazette, south, atlas].map(follow));
  const { id: session, account, token } = await login({ credit: '5' });
  const { id } = await buy({ token });
  await gazette.post('/v1/redeliveries', { token, charge: id });
  await north.post(`/v1/sessions/${session}/renewals`, {});
  await north.delete(`/v1/sessions/${session}`);
  await operator.post('/v1/settlements', {});
  const [home, seller, ...others] = await Promise.all(feeds.map((news) => news()));

  const sale = {
    id,
    home: 'north',
    seller: 'gazette',
    resource: '/story',
    valueClass: 'page',
    currency: 'USD',
    wholesale: '0.100000',
  };
  expect(seller.map(({ type, data }) => [type, data])).toEqual([
    ['charge.created', { ...sale, sellerFee: '0.003500' }],
    ['charge.redelivered', { charge: id, count: 1 }],
    ['statement.issued', expect.objectContaining({ settlement: '1', net: '0.096500' })],
  ]);
  expect(typesIn(home)).toEqual([
    'account.opened',
    'session.started',
    'charge.created',
    'charge.redelivered',
    'session.renewed',
    'session.ended',
    'statement.issued',
  ]);
  expect(dataOf(home, 'charge.created')).toEqual([
    { ...sale, account, session, serviceClass: 'basic', retail: '0.125000', homeFee: '0.001000' },
  ]);
  expect(dataOf(home, 'session.ended')).toMatchObject([
    { id: session, account, reason: 'requested' },
  ]);
  expect(others).toEqual([[], []]);
});

test('a member sees its standing and the ids of its keys, and nothing of the keys themselves', async () => {
  const { operator, gazette } = await startNetwork();
  const { keyId } = await operator.post('/v1/members/gazette/keys', {});
  await operator.post(`/v1/members/gazette/keys/${keyId}/rotation`, { graceSeconds: 60 });
  await operator.delete(`/v1/members/gazette/keys/${keyId}`);
  await operator.post('/v1/members/gazette/suspension', {});
  const { items } = await gazette.get('/v1/feed');

  expect(items.map(({ type, data }) => `${type} ${Object.keys(data)}`)).toEqual([
    'member.admitted member,name,roles',
    'key.issued keyId',
    'key.issued keyId',
    'key.retired keyId,expiresAt',
    'key.issued keyId',
    'key.revoked keyId',
    'member.suspended member',
  ]);
  expect(await operator.get('/v1/feed?member=gazette')).toMatchObject({ items });
});

test("nothing in a seller's feed links a card's sessions, and neither issuer learns the other's card", async () => {
  const { north, south, gazette, anyone, issue, insert, pay, redeliver, transferRequest } =
    await startCards();
  const feeds = await Promise.all([north, south, gazette].map(follow));
  const [source, destination] = [await issue('5'), await issue('0', {}, south)];
  const [first, second] = [await insert(source), await insert(source)];
  const charges = [await pay(first, '1'), await pay(second, '1')];
  const receiving = await insert(destination);
  await anyone.post('/v1/card-transfers', transferRequest([second], receiving));
  await redeliver(receiving, charges[0].id);
  await south.post(`/v1/cards/${destination.id}/block`, {});
  await south.delete(`/v1/cards/${destination.id}/block`);
  const [sender, receiver, seller] = await Promise.all(feeds.map((news) => news()));

  expect(typesIn(seller)).toEqual(['charge.created', 'charge.created', 'charge.redelivered']);
  const links = [source.id, source.account, first.id, second.id, receiving.id, 'south', 'bill'];
  expect(links.filter((link) => JSON.stringify(seller).includes(link))).toEqual([]);
  expect(JSON.stringify(sender)).not.toContain(destination.account);
  expect(JSON.stringify(receiver)).not.toContain(source.account);
  expect(dataOf(sender, 'card.issued')).toEqual([
    { id: source.id, account: source.account, currency: 'USD', value: '5.000000' },
  ]);
  expect(dataOf(sender, 'transfer.completed')).toMatchObject([
    { account: source.account, amount: '3.000000' },
  ]);
  expect(dataOf(sender, 'account.closed')).toEqual([
    { account: source.account, reason: 'retired' },
  ]);
  expect(dataOf(receiver, 'transfer.received')).toMatchObject([
    { account: destination.account, fromHome: 'north', balance: '3.000000' },
  ]);
  expect(typesIn(receiver).slice(-2)).toEqual(['account.closed', 'account.reopened']);
});

test("a voucher's own account stays out of sight", async () => {
  const { north } = await startNetwork();
  const news = await follow(north);
  const issue = () => north.post('/v1/vouchers', { amount: '2', currency: 'USD' });
  const { id, code } = await issue();
  const { account } = await north.post('/v1/voucher-redemptions', { code, user: 'ann' });
  await north.delete(`/v1/vouchers/${(await issue()).id}`);
  await north.post(`/v1/accounts/${account}/top-ups`, { amount: '1', reference: 'r' });
  const events = await news();

  expect(typesIn(events)).toEqual([
    'voucher.issued',
    'account.opened',
    'transfer.received',
    'voucher.redeemed',
    'voucher.issued',
    'voucher.cancelled',
    'account.topped_up',
  ]);
  expect(new Set(JSON.stringify(events).match(/acc_\w+/g))).toEqual(new Set([account]));
  expect(dataOf(events, 'voucher.redeemed')).toEqual([
    { id, transfer: events[2].data.id, account, amount: '2.000000', currency: 'USD' },
  ]);
  expect(dataOf(events, 'account.topped_up')).toMatchObject([
    { reference: 'r', balance: '3.000000' },
  ]);
});

test('a vendor follows its shop, and a rebuild gives the same feed', async () => {
  const { farthing, operator, vendor, shop, rival, customer, order } = await startVendor({
    signUpGrant: '1',
  });
  const [ann, bob, cat] = [
    await customer('ann', '50'),
    await customer('bob', '50'),
    await customer('cat'),
  ];
  const bought = await shop.buyTokens({ account: ann, tokens: '5', reference: 'p', pending: true });
  await shop.confirmTokenPurchase(bought.id);
  const { entitlements } = await order(ann, ['app/runs']);
  await shop.useEntitlement(entitlements[0].id, { quantity: 2 });
  const closesAt = new Date(farthing.now + 60_000).toISOString();
  const auction = await shop.openAuction({
    account: cat,
    description: 'Hat',
    reserve: '1',
    closesAt,
  });
  await shop.placeBid(auction.id, { account: ann, amount: '2' });
  await shop.placeBid(auction.id, { account: bob, amount: '10' });
  farthing.advance(60);
  await eventually(async () =>
    expect((await vendor.webhooks.readFeed({ type: 'transfer.completed' })).items).toHaveLength(1),
  );
  const { items } = await vendor.webhooks.readFeed();

  expect(dataOf(items, 'token.granted')).toHaveLength(3);
  expect(dataOf(items, 'token_purchase.confirmed')).toMatchObject([
    { id: bought.id, account: ann },
  ]);
  expect(dataOf(items, 'order.placed')).toMatchObject([
    {
      account: ann,
      total: '2.000000',
      lines: [{ offer: 'runs' }],
      entitlements: [{ remaining: 5 }],
    },
  ]);
  expect(dataOf(items, 'entitlement.used')).toEqual([
    { id: entitlements[0].id, account: ann, product: 'app', quantity: 2, remaining: 3 },
  ]);
  expect(dataOf(items, 'auction.bid_accepted')[1]).toMatchObject({
    auction: auction.id,
    account: bob,
    outbidAccount: ann,
  });
  expect(dataOf(items, 'auction.closed')).toEqual([{ id: auction.id, status: 'sold' }]);
  expect(dataOf(items, 'auction.commission_paid')).toMatchObject([
    { account: bob, amount: '1.000000' },
  ]);
  expect(typesIn((await rival.webhooks.readFeed()).items)).toEqual([
    'member.admitted',
    'key.issued',
  ]);

  expect((await farthing.operator.post('/v1/projections/feed_events/dry-runs')).count).toBe(0);
  expect(await operator.webhooks.getFeedEvent(items[5].id, { member: 'mill' })).toEqual(items[5]);
});

test('pages of one timestamp have each event once while more arrive, whatever the filter', async () => {
  const { farthing, north, login, buy } = await startNetwork();
  const feed = webhooksOf(farthing, north);
  const type = ['session.started', 'charge.created'];
  expect(await feed.readFeed({ type })).toEqual({ items: [], cursor: 'start' });

  const seen = [];
  let page = { cursor: 'start' };
  for (let turn = 0; turn < 6 || page.next; turn++) {
    if (turn < 6)
      await login({ user: `user ${turn}` }).then((session) =>
        Promise.all([buy(session), buy(session)]),
      );
    page = await feed.readFeed({ type, cursor: page.cursor, limit: 2 });
    seen.push(...page.items);
  }
  const all = await allItems(north, '/v1/feed?limit=7');
  expect(seen).toHaveLength(18);
  expect(seen).toEqual(all.filter((event) => type.includes(event.type)));
  expect(await feed.readFeed({ cursor: page.cursor })).toEqual({
    items: [],
    cursor: seen.at(-1).id,
  });
});

test('an event that is stored beyond the checkpoint is not shown, since one before it may be missing', async () => {
  const { farthing, gazette } = await startNetwork();
  const { items, cursor } = await gazette.get('/v1/feed');
  await farthing.withStores(async ({ readStore }) => {
    const [stored] = await readStore.get(FEED, [cursor]);
    await readStore.put(FEED, [{ ...stored, _id: 'early', id: 'early', sequence: 2 ** 50 }]);
  });

  expect(await gazette.get('/v1/feed?stale=true')).toEqual({ items, cursor });
});

test("a feed is its member's alone, and a bad query names its field", async () => {
  const { operator, gazette, atlas } = await startNetwork();
  const { cursor: foreign } = await atlas.get('/v1/feed');
  const fieldOf = async (caller, query) =>
    (await caller.send('GET', `/v1/feed?${query}`)).body.field;

  expect(await outcome(gazette.get('/v1/feed?member=atlas'))).toBe('403 forbidden');
  expect(await outcome(gazette.get(`/v1/feed/${foreign}`))).toBe('404 event_not_found');
  expect(await fieldOf(operator, '')).toBe('member');
  for (const query of [
    `cursor=${foreign}`,
    'cursor=17',
    'type=Charged',
    'type=key.issued,',
    'type=a&type=b',
    'limit=0',
  ])
    expect(await fieldOf(gazette, query)).toBe(query.split('=')[0]);
});
