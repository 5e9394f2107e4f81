import { AcceptReceipt, SetTrust } from '#commerce/licensing';
import { EVENT_TYPES } from '#server';
import { eventually } from '#testing';
import { outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';

/** Brings about the events that no row of the route table does. Add to it with each new type. */
export async function causeRareEvents(town) {
  await tradeWithPeer(town);
  await takeSidePaths(town);
  await town.issue('1', { expiresAt: town.inSeconds(60) });
  await failHalfWay(town);

  town.farthing.advance(1800);
  await town.farthing.restart();
  await eventually(async () => {
    const seen = new Set((await town.farthing.events()).map(({ type }) => type));
    expect(EVENT_TYPES.map(({ type }) => type).filter((type) => !seen.has(type))).toEqual([]);
  });
}

async function tradeWithPeer({ peer, gazette, operator, the, login, buy }) {
  const { token } = await login({}, peer.far);
  const charge = await buy({ token });
  await gazette.post('/v1/redeliveries', { token, charge: charge.id });
  await gazette.post(`/v1/charges/${charge.id}/refunds`, { amount: '0.03' });
  await buy(the.session, undefined, peer.far);
  await operator.post('/v1/settlements', {});
}

async function takeSidePaths(town) {
  const { north, gazette, operator, ann, the, make, summary } = town;
  await north.post(`/v1/accounts/${ann}/top-ups`, { amount: '100', reference: 'first' }, 'again');
  await north.post(`/v1/accounts/${ann}/top-ups`, { amount: '1', reference: '4111111111111111' });
  await town.rightsOf(the.cardSession);
  await gazette.post('/v1/deliveries', {
    token: (await town.login({ user: 'poor', credit: '0.01' })).token,
    price: '1',
    currency: 'USD',
    resource: '/dear',
    url: 'https://gazette.example/dear',
  });
  await outcome(town.buy(await town.login({ user: 'poor', credit: '0.01' })));
  await gazette.post(`/v1/charges/${(await make.dispute()).charge}/refunds`, { amount: '0.01' });
  await town.buy(the.session, { identifier: the.document.identifier }, town.atlas);
  await town.finish(await town.start(the.license.grantor));

  const { receipt } = await operator.post('/v1/site-summaries', { summary });
  await town.atSite(async (command) => {
    await command(AcceptReceipt, receipt);
    await command(SetTrust, { key: town.vendorKey });
  });
}

/** Requests that die between their two streams, and are overtaken before anything finishes them. */
async function failHalfWay(town) {
  const { farthing, north, mill, ann, the, make } = town;
  let before = () => undefined;
  await interceptAppends(farthing, (types) => before(types));
  async function failing(type, request) {
    before = failingAt(type);
    expect(await outcome(request())).toBe('503 store_unavailable');
    before = () => undefined;
  }

  const lines = [{ product: the.product.id, offer: 'own' }];
  await failing('OrderPlaced', () => mill.post('/v1/orders', { account: the.customer.id, lines }));
  await failing('RunStarted', () => town.start(the.license.grantor));

  const bids = `/v1/auctions/${(await make.auction(60)).id}/bids`;
  await failing('BidAccepted', () => mill.post(bids, { account: the.customer.id, amount: '6' }));
  await mill.post(bids, { account: (await make.customer()).id, amount: '8' });

  const small = { user: 'small', currency: 'USD', prepaid: true, balanceLimit: '5' };
  const { id: to } = await north.post('/v1/accounts', small);
  await failing('TransferReceived', () =>
    north.post('/v1/transfers', { from: ann, to, amount: '5' }),
  );
  await north.post(`/v1/accounts/${to}/top-ups`, { amount: '1', reference: 'meanwhile' });
}
