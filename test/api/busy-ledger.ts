import { eventually } from '#testing';
import { withCards } from './cards.js';
import { flat, startLicensing } from './licensing.js';

/** A ledger on which every feature has moved money: two settled periods, and one charge since. */
export async function startBusyLedger() {
  const network = withCards(await startLicensing({ FARTHING_STRANGER_RATE: '100000' }));
  await sellPages(network);
  await useCards(network);
  await network.settle();
  await runSoftware(network);
  await tradeTokens(network);
  await network.settle();
  await network.buy(await network.login({ user: 'last' }), { price: '0.7' });
  return network;
}

export const AWKWARD_RESOURCE = '/é😀; date:2001-02-30, [3/4] (x)\n    member:atlas:sales  5 USD';

async function sellPages({ north, south, gazette, atlas, ann, open, login, validate, buy }) {
  const session = await login({ user: 'bob', credit: '1' });
  const { token } = session;
  await validate(session);
  const charge = await buy(session, { price: '0.333333' });
  await buy(session, { price: '0.2', resource: AWKWARD_RESOURCE }, atlas);
  await gazette.post('/v1/redeliveries', { token, charge: charge.id });
  await gazette.post(`/v1/charges/${charge.id}/refunds`, { amount: '0.111111' });
  const hold = await gazette.post('/v1/holds', { token, resource: '/film', price: '0.3' });
  await gazette.post(`/v1/holds/${hold.id}/capture`, { price: '0.25' });

  await north.post('/v1/transfers', { from: ann, to: await open('cy', '1', south), amount: '2.5' });
  const { code } = await north.post('/v1/vouchers', { amount: '3', currency: 'USD' });
  await north.post('/v1/voucher-redemptions', { code, user: 'ann' });
}

async function useCards({ south, anyone, issue, insert, pay, redeliver, transferRequest }) {
  const [first, second] = [
    await insert(await issue('2')),
    await insert(await issue('1', {}, south)),
  ];
  const charge = await pay(first, '0.5');
  await pay(first, '0.25');
  await anyone.post('/v1/card-transfers', transferRequest([first], second));
  await redeliver(second, charge.id);
}

async function runSoftware({ north, atlas, ann, define, license, start, finish }) {
  await define('speller', { charge: { min: '0.1', max: '2' } }, atlas);
  await define('editor', { uses: ['speller'], ...flat('1.5') });
  await define('viewer');
  const { id } = await license('viewer', ann, { fee: { amount: '4', paid: 'ledger' } });
  await north.post(`/v1/licenses/${id}/acceptance`, {});
  await finish(await start('editor'), { editor: '1.5', speller: '0.7' });
}

async function tradeTokens({ farthing, operator }) {
  const admitted = await operator.post('/v1/members', {
    id: 'mill',
    name: 'Mill',
    roles: ['home', 'seller'],
  });
  const mill = farthing.as(admitted.apiKey);
  const price = { amount: '1', currency: 'USD' };
  await mill.post('/v1/currencies', {
    code: 'COG2',
    price,
    signUpGrant: '20',
    auctionCommission: '0.1',
  });
  const offers = [{ id: 'own', kind: 'purchase', price: '4' }];
  await mill.post('/v1/products', { id: 'mug', name: 'Mug', currency: 'COG2', offers });
  const open = async (user) =>
    (await mill.post('/v1/accounts', { user, currency: 'COG2', prepaid: true })).id;
  const [account, lister] = [await open('ann'), await open('bob')];
  await mill.post('/v1/orders', { account, lines: [{ product: 'mug', offer: 'own' }] });

  const closesAt = new Date(farthing.now + 60_000).toISOString();
  const auction = await mill.post('/v1/auctions', {
    account: lister,
    description: 'A sextant',
    reserve: '5',
    closesAt,
  });
  await mill.post(`/v1/auctions/${auction.id}/bids`, { account, amount: '7' });
  farthing.advance(60);
  await eventually(async () =>
    expect((await mill.get(`/v1/accounts/${lister}`)).balance).toBe('26.300000'),
  );
}
