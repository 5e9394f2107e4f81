import { parseDecimal } from '#kernel/money';
import { CardSession, SoftwareCard, verifyProof } from '#sdk/client';
import { withCards } from '../api/cards.js';
import { outcome } from '../harness/farthing.js';

/** What the town's members and customers hold when the fixture is made, and expect to use later. */
export async function leaveLiveState(town) {
  const { the, make, north, gazette, mill, anyone, ann } = town;
  const { id, key, account } = await north.post('/v1/cards', { value: '5', currency: 'USD' });
  const { challenge } = await anyone.post('/v1/card-challenges', { card: id });
  const response = new SoftwareCard({ id, key }).respond(challenge);
  const cardSession = await anyone.post('/v1/card-sessions', { card: id, challenge, response });
  const cardCharge = await town.pay(new CardSession(cardSession), '0.5');
  const session = await town.login({ user: 'lee', credit: '1' });
  await town.buy(session);
  const lines = [{ product: the.product.id, offer: 'day' }];
  const { quote } = await mill.post('/v1/quotes', { account: the.customer.id, lines });
  return {
    keys: { north: north.key, gazette: gazette.key, mill: mill.key, atlas: town.atlas.key },
    ann,
    // These are under the ring's older key.
    oldSession: the.session,
    oldCard: { id: the.card.id, key: the.card.key },
    pseudonym: (await town.validate(the.session)).user,
    session,
    charge: the.charge.id,
    hold: the.hold.id,
    run: { id: the.run.id, license: the.license.id },
    resource: the.resource.id,
    card: { id, key, account, session: cardSession, charge: cardCharge.id },
    voucher: (await make.voucher()).code,
    identifier: the.document.identifier,
    dispute: the.dispute.id,
    order: { account: the.customer.id, lines, quote },
    entitlement: the.entitlement.id,
    tokenPurchase: the.tokenPurchase.id,
    auction: the.auction.id,
    proof: await gazette.get(`/v1/charges/${the.charge.id}/proof`),
  };
}

/** Carries on where the release stopped. */
export async function useLiveState(farthing, live) {
  const members = Object.entries(live.keys).map(([id, key]) => [id, farthing.as(key)]);
  const network = withCards({
    farthing,
    operator: farthing.operator,
    ...Object.fromEntries(members),
  });
  for (const use of [useSessions, useCards, useLicenses, useShop, settle]) await use(network, live);
}

async function useSessions({ north, gazette, atlas }, live) {
  const { ann, session, oldSession, charge } = live;
  const buy = ({ token }, more, seller = gazette) =>
    seller.post('/v1/charges', { token, resource: '/later', ...more });
  const balance = async () => parseDecimal((await north.get(`/v1/accounts/${ann}`)).balance);
  const before = await balance();

  expect(await gazette.post('/v1/validations', { token: oldSession.token })).toMatchObject({
    valid: true,
    user: live.pseudonym,
    preferences: { language: 'cy' },
  });
  // 0.125 of its credit of 1 was spent before.
  expect(await outcome(buy(session, { price: '0.71' }))).toMatch(/^402 /);
  expect(await buy(session, { price: '0.7' })).toMatchObject({ retail: '0.875000' });
  expect(await gazette.post('/v1/redeliveries', { token: oldSession.token, charge })).toMatchObject(
    { count: 2 },
  );
  expect(
    await north.post('/v1/accounts', { user: 'ann', currency: 'USD', prepaid: true }),
  ).toMatchObject({ id: ann });
  await north.post(`/v1/accounts/${ann}/top-ups`, { amount: '100', reference: 'first' });
  expect(await balance()).toBe(before);

  await gazette.post(`/v1/holds/${live.hold}/capture`, { price: '0.2' });
  await buy(oldSession, { identifier: live.identifier }, atlas);
  await north.post('/v1/voucher-redemptions', { code: live.voucher, user: 'ann' });
  await gazette.post(`/v1/disputes/${live.dispute}/acceptance`, {});
  expect(await gazette.post(`/v1/charges/${charge}/refunds`, {})).toMatchObject({
    wholesale: '1.222222',
  });
  // The hold, the copy, the voucher, the dispute and the rest of the charge, each at retail.
  expect((await balance()) - before).toBe(
    -250_000n - 200_000n + 3_000_000n + 125_000n + 1_527_778n,
  );
}

async function useCards({ insert, pay, redeliver, stateOf, north }, { card, oldCard }) {
  const session = new CardSession(card.session);

  // A new object numbers its bills from 1 again, and that one was spent.
  expect(await outcome(pay(session, '0.25'))).toMatch(/^409 bill_/);
  await pay(session, '0.25', '/later');
  expect(await redeliver(session, card.charge)).toMatchObject({ count: 1 });
  expect(await stateOf({ ...card, home: north })).toBe('active 4.250000 2');
  expect(await insert(new SoftwareCard(oldCard))).toMatchObject({ balance: '6.000000' });
}

async function useLicenses({ north, gazette }, { run, resource, ann }) {
  const seatsInUse = async () => (await gazette.get(`/v1/licenses/${run.license}`)).seatsInUse;

  expect(await seatsInUse()).toBe(1);
  await north.post(`/v1/runs/${run.id}/heartbeats`, {});
  await north.post(`/v1/runs/${run.id}/finish`, {});
  expect(await seatsInUse()).toBe(0);
  expect(
    await north.post('/v1/runs', { resource, account: ann, accept: { max: '1' } }),
  ).toMatchObject({ secrets: { [resource]: 'its key' } });
}

async function useShop({ mill }, { order, entitlement, tokenPurchase, auction }) {
  expect(await mill.post('/v1/orders', order)).toMatchObject({ total: '1.000000' });
  expect(await mill.post(`/v1/entitlements/${entitlement}/uses`, { quantity: 2 })).toMatchObject({
    remaining: 3,
  });
  expect(await mill.post(`/v1/token-purchases/${tokenPurchase}/confirmation`, {})).toMatchObject({
    status: 'confirmed',
  });
  await mill.post(`/v1/auctions/${auction}/bids`, { account: order.account, amount: '5' });
}

async function settle({ operator, anyone }, { proof }) {
  const { id } = await operator.post('/v1/settlements', {});
  await operator.post(`/v1/settlements/${id}/payment-runs`, { includeEarlier: true });

  const { items: keys } = await anyone.get('/v1/seal-keys');
  expect(verifyProof(proof, keys)).toMatchObject({ valid: true });
}
