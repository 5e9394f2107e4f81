import { generateKeyPairSync } from 'node:crypto';
import {
  ExportSummaries,
  GetSiteKeys,
  InstallGrant,
  JoinAgency,
  makeGrant,
  parseRequestCode,
  SetTrust,
} from '#commerce/licensing';
import { Clock, operatorContext } from '#kernel/ledger';
import { FarthingClient } from '#sdk/client';
import { History, openStores, startHeadless } from '#server';
import { publicKeyOf } from '#stores/keys';
import { eventually } from '#testing';
import { withCards } from '../cards.js';
import { flat, startLicensing } from '../licensing.js';
import { listen } from '../origin.js';
import { ACH, OPERATOR_BANK, SEPA } from '../payouts.js';
import { join, startHouse } from '../peers.js';
import { OFFERS } from '../shop.js';

export const TARIFF = { sellerFee: '0.035', homeFee: '0.01', valueClasses: { page: '0.10' } };
export const BASIC = { currency: 'USD', markup: '1.25', sessionSeconds: 36_000 };
export const DOLLAR = { amount: '1', currency: 'USD' };
export const newPrivateKey = () => generateKeyPairSync('ed25519').privateKey;

/**
 * A ledger with every feature in use. `north` is the home, `gazette` the seller and `mill` the vendor
 * whose things are aimed at. `rival` has both roles, and does business only with itself.
 * `make` makes a new thing of each kind, and `the` has one of each that stays as it is.
 */
export async function startTown(settings = {}) {
  const origin = await listen((_, response) => response.end('the story'));
  const network = withCards(
    await startLicensing({
      FARTHING_GATEWAY_ALLOW: '127.0.0.1',
      FARTHING_STRANGER_RATE: '100000',
      FARTHING_LOG_LEVEL: 'warn',
      ...settings,
    }),
  );
  const { farthing, operator, north, gazette } = network;
  let count = 0;
  const admit = async (id) =>
    farthing.as(
      (await operator.post('/v1/members', { id, name: id, roles: ['home', 'seller'] })).apiKey,
    );
  const town = {
    ...network,
    origin,
    mill: await admit('mill'),
    rival: await admit('rival'),
    fresh: (prefix) => `${prefix}${++count}`,
    inSeconds: (seconds) => new Date(farthing.now + seconds * 1000).toISOString(),
    the: {},
  };
  town.make = makersFor(town);

  await north.put('/v1/service-classes/basic', BASIC);
  await north.put('/v1/login-url', { url: 'https://north.example/login' });
  await gazette.put('/v1/sites', { origins: ['https://gazette.example'] });
  await operator.put('/v1/operator/bank', OPERATOR_BANK);
  for (const id of ['gazette', 'north'])
    await operator.put(`/v1/members/${id}/bank`, { ...ACH[id], ...SEPA[id] });
  await north.put('/v1/members/north/minimum-payouts/USD', { amount: '0.01' });
  await town.mill.post('/v1/currencies', {
    code: 'COG',
    price: DOLLAR,
    signUpGrant: '1000',
    auctionCommission: '0.1',
  });
  await tradeAsRival(town);
  await becomeOfflineSite(town);
  town.peer = await joinPeer(town);
  for (const [kind, make] of Object.entries(town.make)) town.the[kind] = await make();
  return town;
}

/** In an order in which each may use `the` things before it. */
function makersFor(town) {
  const { operator, north, gazette, mill, ann, the, fresh, inSeconds, origin } = town;
  const make = {
    member: () => operator.post('/v1/members', { id: fresh('m'), name: 'M', roles: ['seller'] }),
    async endpoint() {
      // A member may have only ten.
      for (const { id } of (await gazette.get('/v1/webhook-endpoints')).items)
        if (the.endpoint && id !== the.endpoint.id)
          await gazette.delete(`/v1/webhook-endpoints/${id}`);
      return gazette.post('/v1/webhook-endpoints', { url: origin, types: ['document.signed'] });
    },
    document: () =>
      gazette.post('/v1/document-identifiers', {
        document: fresh('10.1000/'),
        royalty: '0.16',
        currency: 'USD',
        expiresAt: inSeconds(36_000),
        redirectUrl: 'https://gazette.example/original',
      }),
    delivered: () =>
      eventually(async () => {
        const path = `/v1/webhook-endpoints/${the.endpoint.id}/deliveries?status=delivered`;
        return (await gazette.get(path)).items[0] ?? Promise.reject(new Error('none delivered'));
      }),
    account: async () => ({ id: await town.open(fresh('user')) }),
    session: () => town.login({ preferences: { language: 'cy' } }),
    charge: () => town.buy(the.session, { price: '1.333333' }),
    refund: () => gazette.post(`/v1/charges/${the.charge.id}/refunds`, { amount: '0.111111' }),
    dispute: async () =>
      north.post(`/v1/charges/${(await town.buy(the.session)).id}/disputes`, { note: 'Torn' }),
    hold: () =>
      gazette.post('/v1/holds', {
        token: the.session.token,
        resource: '/film',
        price: '0.3',
        seconds: 36_000,
      }),
    content: () =>
      gazette.post('/v1/contents', {
        url: `${origin}/${fresh('story')}/`,
        prefix: true,
        price: '0.2',
        currency: 'USD',
        headers: { 'x-secret': 'of the origin' },
      }),
    async referral() {
      const terms = { url: `${origin}/${fresh('away')}`, access: 'redirect' };
      const content = await gazette.post('/v1/contents', terms);
      await fetch(`${town.farthing.server.url}/c/${content.id}?ref=gazette`, {
        redirect: 'manual',
      });
      return content;
    },
    delivery: () =>
      gazette.post('/v1/deliveries', {
        token: the.session.token,
        price: '0.2',
        currency: 'USD',
        resource: fresh('/page'),
        url: 'https://gazette.example/page',
      }),
    voucher: () => north.post('/v1/vouchers', { amount: '3', currency: 'USD' }),
    card: () => town.issue('5'),
    cardSession: async () => town.insert(await make.card()),
    terminal: () => north.post('/v1/terminals', { name: fresh('till') }),
    customer: () =>
      mill.post('/v1/accounts', { user: fresh('user'), currency: 'COG', prepaid: true }),
    tokenPurchase: () =>
      mill.post('/v1/token-purchases', {
        account: the.customer.id,
        tokens: '5',
        reference: fresh('payment'),
        pending: true,
      }),
    product: () =>
      mill.post('/v1/products', {
        id: fresh('app'),
        name: 'App',
        currency: 'COG',
        offers: OFFERS,
        stock: 1000,
      }),
    async entitlement() {
      const lines = [{ product: the.product.id, offer: 'runs' }];
      return (await mill.post('/v1/orders', { account: the.customer.id, lines })).entitlements[0];
    },
    auction: async (seconds = 36_000) =>
      mill.post('/v1/auctions', {
        account: (await make.customer()).id,
        description: 'A sextant',
        reserve: '5',
        closesAt: inSeconds(seconds),
      }),
    part: () => town.define(fresh('part'), flat('0.5')),
    resource: () => town.define(fresh('tool'), { ...flat('1'), secret: 'its key' }),
    license: async () => town.license((await make.resource()).id, ann),
    authorization: () =>
      gazette.post('/v1/license-authorizations', {
        grantor: the.resource.id,
        grantee: 'group:south',
        vendor: 'atlas',
      }),
    run: () => town.start(the.license.grantor, '5', { leaseSeconds: 36_000 }),
    async bar() {
      const { id } = await make.part();
      await town.finish(await town.start(id), { [id]: '9' });
      return (await operator.get('/v1/bars')).items.find(({ resource }) => resource === id);
    },
    async settlement() {
      await make.charge();
      return operator.post('/v1/settlements', {});
    },
    paymentRun: async () =>
      operator.post(`/v1/settlements/${(await make.settlement()).id}/payment-runs`, {
        includeEarlier: true,
      }),
  };
  return make;
}

/** So that its lists are not empty merely because it has done nothing. */
async function tradeAsRival({ rival, login, buy, issue, define, open }) {
  await rival.put('/v1/service-classes/basic', BASIC);
  await open('zed', '10', rival);
  await buy(await login({ user: 'zed' }, rival), { price: '2', resource: '/own' }, rival);
  await issue('1', {}, rival);
  await define('own', {}, rival);
  await rival.post('/v1/currencies', { code: 'OWN', price: DOLLAR });
}

/** The ledger is its own agency, so that one log has both ends of offline licensing. */
async function becomeOfflineSite(town) {
  const { farthing, operator } = town;
  const clock = new Clock(() => farthing.now);
  town.atSite = async (work) => {
    const history = new History(openStores(farthing.settings));
    const site = await startHeadless(farthing.settings, history, { projecting: false, clock });
    const command = (Command, argument) =>
      site.commands.execute(new Command(operatorContext(farthing.now), argument));
    const keys = () => site.queries.execute(new GetSiteKeys());
    return work(command, keys).finally(() => site.close());
  };
  const vendorKey = newPrivateKey();
  town.vendorKey = publicKeyOf(vendorKey);
  await town.atSite(async (command, keys) => {
    const { publicKey: key, requestCode } = await keys();
    const terms = {
      resources: [{ id: 'cad', currency: 'USD', ...flat('2') }],
      refills: [{ account: town.ann, amount: '900' }],
    };
    await command(SetTrust, { vendor: 'atlas', key: town.vendorKey });
    await command(InstallGrant, await makeGrant(terms, parseRequestCode(requestCode), vendorKey));
    const site = await operator.post('/v1/offline-sites', { key, name: 'Station', home: 'south' });
    await command(JoinAgency, site.agencyKey);
    await town.finish(await town.start('cad'), { cad: '2' });
    [town.summary] = await command(ExportSummaries);
  });
}

/** This ledger is the house `east`, and the root. `far` is a member of the house `west`. */
async function joinPeer({ farthing, operator }) {
  const west = await startHouse('west', { far: ['home', 'seller'] }, TARIFF);
  const { url } = farthing.server;
  const peers = () => new FarthingClient({ url, key: operator.key }).peers;
  const east = { ...(await peers().getOwnHouse()), id: 'east', name: 'east', url, peers };
  await join(east, east, west);
  await west.far.put('/v1/service-classes/basic', BASIC);
  return west;
}
