import { createHmac, randomBytes } from 'node:crypto';
import { publicKeyOf } from '#stores/keys';
import { eventually } from '#testing';
import { flat } from '../licensing.js';
import { ACH, OPERATOR_BANK } from '../payouts.js';
import { logLine } from '../reports.js';
import { entriesIn, returnFile } from '../return-file.js';
import { OFFERS } from '../shop.js';
import { BASIC, DOLLAR, newPrivateKey, TARIFF } from './town.js';

/*
 * A row for each route. Its function prepares a request that the rightful caller can make, in the town:
 * the path's parameters by name, and `query`, `body` and `headers`. A group of rows says who may call,
 * which of those is the rightful caller, and what the route is to another member of the right role:
 *
 *   hidden    it aims at a thing of the rightful caller, which to others does not exist: 404
 *   403 code  the same, but refused with this status and code
 *   own       it aims at nothing, or at what all share, and each member gets or changes only its own
 *   open      it is the same for every member, by design
 *
 * `forged` is what the other member sends differently, such as a proof that it cannot make.
 */
const rows = (callers, by, other, table) =>
  Object.entries(table).map(([route, prepare]) => ({
    route,
    callers: callers.split(' '),
    by,
    other,
    prepare,
  }));

const plain = () => ({});
const sending = (body) => () => ({ body });
const asking = (query) => () => ({ query });
const at = (id, body) => () => ({ id, body });
/** Aims at the town's standing thing of a kind. */
const the = (kind, body) => (town) => ({ id: town.the[kind].id, body });
/** Aims at a new one, since the request uses it up or changes it. */
const a = (kind, body) => async (town) => ({ id: (await town.make[kind]()).id, body });
const ann = (body) => (town) => ({ id: town.ann, body });
/** Aims at a new thing, to which this has been done. */
const after = (kind, by, path, body) => async (town) => {
  const { id } = await town.make[kind]();
  await town[by].post(path.replace('{id}', id), body);
  return { id };
};
const text = (body) => ({ body, headers: { 'content-type': 'text/plain' } });
const sale = ({ the, fresh }) => ({
  token: the.session.token,
  resource: fresh('/story'),
  price: '0.1',
});
const basket = ({ the }) => ({
  body: { account: the.customer.id, lines: [{ product: the.product.id, offer: 'day' }] },
});
const paymentOf = ({ payments }) => payments.find(({ member }) => member === 'gazette');
const today = () => ({ date: '2030-01-01' });
const FALSE_SIGNATURE = 'ab'.repeat(32);
const SCHEDULE = { every: 'month', timeZone: 'America/New_York', day: 15 };

const FOR_THE_OPERATOR = rows('operator', 'operator', undefined, {
  'POST /v1/members': ({ fresh }) => ({ body: { id: fresh('m'), name: 'M', roles: ['home'] } }),
  'GET /v1/members': plain,
  'POST /v1/members/{id}/suspension': a('member', {}),
  'DELETE /v1/members/{id}/suspension': after(
    'member',
    'operator',
    '/v1/members/{id}/suspension',
    {},
  ),
  'POST /v1/members/{id}/keys': at('gazette', {}),
  'POST /v1/members/{id}/keys/{keyId}/rotation': async ({ make }) => ({
    ...(await make.member()),
    body: { graceSeconds: 60 },
  }),
  'DELETE /v1/members/{id}/keys/{keyId}': ({ make }) => make.member(),
  'PUT /v1/members/{id}/rate-limit': the('member', { requestsPerSecond: 10 }),
  'DELETE /v1/members/{id}/rate-limit': the('member'),
  'PUT /v1/tariffs/{currency}': () => ({ currency: 'EUR', body: TARIFF }),
  'GET /v1/trial-balance': plain,
  'POST /v1/settlements': sending({}),
  'PUT /v1/settlement-schedule': sending(SCHEDULE),
  'DELETE /v1/settlement-schedule': plain,
  'GET /v1/ring-keys': plain,
  'DELETE /v1/bars/{id}': a('bar'),
  'PUT /v1/meter-units/{code}': () => ({ code: 'TICK', body: { rate: DOLLAR } }),
  'POST /v1/offline-sites': () => ({
    body: { key: publicKeyOf(newPrivateKey()), name: 'Ship', home: 'north' },
  }),
  'GET /v1/offline-sites': plain,
  'POST /v1/site-summaries': ({ summary }) => ({ body: { summary } }),
  'POST /v1/disputes/{id}/decision': a('dispute', { outcome: 'upheld', amount: '0.05' }),
  'PUT /v1/report-rules': sending({ deadlineSeconds: 86_400, excessBorneBy: 'home' }),
  'GET /v1/house': plain,
  'PUT /v1/house/root': async ({ operator, farthing }) => ({
    body: { url: farthing.server.url, key: (await operator.get('/v1/house')).key },
  }),
  'POST /v1/house/sync': sending({}),
  'PUT /v1/houses/{id}': ({ peer: { id, url, key, installation } }) => ({
    id,
    body: { name: 'West', url, key, installation },
  }),
  'DELETE /v1/houses/{id}': async ({ operator, fresh, origin }) => {
    const id = fresh('house');
    await operator.put(`/v1/houses/${id}`, {
      name: id,
      url: origin,
      key: publicKeyOf(newPrivateKey()),
      installation: randomBytes(8).toString('hex'),
    });
    return { id };
  },
  'GET /v1/houses/{id}/reconciliation': at('west'),
  'PUT /v1/operator/bank': sending({ ...OPERATOR_BANK, balanced: true }),
  'GET /v1/operator/bank': plain,
  'PUT /v1/members/{id}/bank': the('member', ACH.gazette),
  'DELETE /v1/members/{id}/bank': the('member'),
  'PUT /v1/payment-schedule': sending({ afterEachSettlement: false, leadDays: 2 }),
  'POST /v1/settlements/{id}/payment-runs': a('settlement', {}),
  'GET /v1/payment-runs/{id}/files/{kind}': ({ the }) => ({ id: the.paymentRun.id, kind: 'nacha' }),
  'GET /v1/settlements/{id}/files/{kind}': ({ the }) => ({
    id: the.paymentRun.settlement,
    kind: 'nacha',
  }),
  'PUT /v1/payments/{id}/status': async ({ make }) => ({
    id: paymentOf(await make.paymentRun()).id,
    body: { status: 'paid' },
  }),
  'PUT /v1/payment-runs/{id}/status': a('paymentRun', { status: 'sent' }),
  'POST /v1/return-files': async ({ make, operator }) => {
    const file = await operator.get(`/v1/payment-runs/${(await make.paymentRun()).id}/files/nacha`);
    return text(returnFile([entriesIn(file)[0], 'R01']));
  },
  'POST /v1/audits': sending({}),
  'GET /v1/events': asking('type=Charged&limit=3'),
  'GET /v1/projections': plain,
  'POST /v1/projections/{name}/rebuilds': () => ({ name: 'accounts', body: {} }),
  'POST /v1/projections/{name}/dry-runs': () => ({ name: 'sessions', body: {} }),
});

const FOR_HOMES = [
  ...rows('home', 'north', 'hidden', {
    'POST /v1/accounts/{id}/top-ups': ({ ann, fresh }) => ({
      id: ann,
      body: { amount: '1', reference: fresh('payment') },
    }),
    'POST /v1/transfers': ({ ann, the }) => ({
      body: { from: ann, to: the.account.id, amount: '1' },
    }),
    'GET /v1/sessions/{id}': the('session'),
    'DELETE /v1/sessions/{id}': a('session'),
    'POST /v1/sessions/{id}/renewals': a('session', {}),
    'POST /v1/cards/{id}/top-ups': ({ the, fresh }) => ({
      id: the.card.id,
      body: { amount: '1', reference: fresh('payment') },
    }),
    'POST /v1/cards/{id}/block': a('card', {}),
    'DELETE /v1/cards/{id}/block': after('card', 'north', '/v1/cards/{id}/block', {}),
    'DELETE /v1/terminals/{id}': a('terminal'),
    'GET /v1/vouchers/{id}': the('voucher'),
    'DELETE /v1/vouchers/{id}': a('voucher'),
    'POST /v1/voucher-redemptions': async ({ make }) => ({
      body: { code: (await make.voucher()).code, user: 'ann' },
    }),
    'PUT /v1/accounts/{id}/groups': ann({ groups: ['lab'] }),
    'POST /v1/runs': ({ the, ann }) => ({
      body: { resource: the.resource.id, account: ann, accept: { max: '5' } },
    }),
    'POST /v1/runs/{id}/acquisitions': async (town) => ({
      id: (await town.start(town.the.resource.id)).id,
      body: { resource: town.the.part.id },
    }),
    'POST /v1/runs/{id}/heartbeats': the('run', {}),
    'POST /v1/runs/{id}/finish': async ({ start, the }) => ({
      id: (await start(the.resource.id)).id,
      body: { charges: [{ resource: the.resource.id, amount: '1' }] },
    }),
    'POST /v1/charges/{id}/disputes': a('charge', { reason: 'defective', note: 'Torn' }),
    'POST /v1/disputes/{id}/withdrawal': a('dispute', {}),
  }),
  ...rows('home', 'mill', 'hidden', {
    'PUT /v1/accounts/{id}/contact': the('customer', { name: 'Ann Öst', email: 'a@b.example' }),
    'DELETE /v1/accounts/{id}/contact': a('customer'),
    'PUT /v1/accounts/{id}/standing': the('customer', { preferred: true }),
    'GET /v1/accounts/{id}/customer': the('customer'),
  }),
  ...rows('home', 'north', 'own', {
    'PUT /v1/service-classes/{name}': () => ({ name: 'gold', body: { ...BASIC, markup: '1.1' } }),
    'GET /v1/service-classes': plain,
    'PUT /v1/login-url': sending({ url: 'https://login.example/' }),
    'POST /v1/accounts': sending({ user: 'ann', currency: 'USD', prepaid: true }),
    'GET /v1/accounts': plain,
    'POST /v1/sessions': sending({ user: 'bob', serviceClass: 'basic', credit: '2' }),
    'GET /v1/sessions': plain,
    'POST /v1/cards': sending({ value: '2', currency: 'USD' }),
    'GET /v1/cards': plain,
    'POST /v1/card-batches': sending({ value: '2', currency: 'USD', count: 2 }),
    'POST /v1/terminals': sending({ name: 'Kiosk' }),
    'GET /v1/terminals': plain,
    'POST /v1/vouchers': sending({ amount: '3', currency: 'USD' }),
    'GET /v1/runs': plain,
  }),
  ...rows('home', 'north', 'open', {
    'GET /v1/login-return': asking('returnUrl=https://gazette.example/story'),
  }),
  ...rows('home operator', 'north', 'hidden', {
    'GET /v1/accounts/{id}': ann(),
    'GET /v1/accounts/{id}/purchases': ann(),
    'GET /v1/accounts/{id}/groups': ann(),
    'GET /v1/cards/{id}': the('card'),
    'GET /v1/runs/{id}': the('run'),
  }),
  ...rows('home operator', 'north', 'own', {
    'GET /v1/settlements/{id}/billing': the('settlement'),
    'GET /v1/settlements/{id}/billing.csv': the('settlement'),
    'GET /v1/days/{date}/digest': today,
    'GET /v1/days/{date}/digest.csv': today,
    'GET /v1/card-balances': plain,
  }),
];

const FOR_SELLERS = [
  // A token is the customer's to show to any seller, which is then paid itself.
  ...rows('seller', 'gazette', 'open', {
    'POST /v1/validations': ({ the }) => ({ body: { token: the.session.token, price: '0.1' } }),
    'POST /v1/charges/batch': (town) => ({
      body: { items: [{ ...sale(town), idempotencyKey: town.fresh('item') }] },
    }),
    'POST /v1/holds': (town) => ({ body: sale(town) }),
    'POST /v1/deliveries': (town) => ({
      body: { ...sale(town), currency: 'USD', url: 'https://gazette.example/page' },
    }),
    'POST /v1/access-reports': ({ farthing, the, fresh }) =>
      text(logLine(farthing.now, { id: fresh('l'), token: the.session.token, valueClass: 'page' })),
  }),
  // A bill names its seller.
  ...rows('seller', 'gazette', '403 invalid_signature', {
    'POST /v1/charges': ({ the }) => {
      const terms = { price: '0.01', resource: '/story' };
      return {
        body: { ...terms, bill: the.cardSession.signCharge({ seller: 'gazette', ...terms }) },
      };
    },
  }),
  ...rows('seller', 'gazette', 'hidden', {
    'POST /v1/redeliveries': ({ the }) => ({
      body: { token: the.session.token, charge: the.charge.id },
    }),
    'POST /v1/holds/{id}/capture': a('hold', { price: '0.25' }),
    'POST /v1/holds/{id}/extensions': the('hold', { seconds: 36_001 }),
    'GET /v1/contents/{id}': the('content'),
    'PUT /v1/contents/{id}': async ({ make }) => {
      const { id, url } = await make.content();
      return { id, body: { url, price: '0.3', currency: 'USD' } };
    },
    'DELETE /v1/contents/{id}': a('content'),
    'POST /v1/deliveries/{id}/outcome': a('delivery', { result: 'complete' }),
    'PUT /v1/resources/{id}': a('resource', { currency: 'USD', ...flat('2') }),
    'DELETE /v1/licenses/{id}': a('license'),
    'POST /v1/license-authorizations': ({ the }) => ({
      body: { grantor: the.resource.id, grantee: 'group:south:lab', vendor: 'atlas' },
    }),
    'DELETE /v1/license-authorizations/{id}': a('authorization'),
    'POST /v1/charges/{id}/refunds': a('charge', {}),
    'POST /v1/disputes/{id}/acceptance': a('dispute', {}),
    'POST /v1/disputes/{id}/contest': a('dispute', { note: 'It was whole' }),
  }),
  ...rows('seller', 'gazette', '403 not_authorized', {
    'POST /v1/licenses': ({ the }) => ({
      body: { grantor: the.part.id, grantee: 'group:south', seats: 2, days: 30 },
    }),
  }),
  ...rows('seller', 'gazette', 'own', {
    'PUT /v1/sites': sending({ origins: ['https://gazette.example'] }),
    'POST /v1/redelivery-rights': ({ the }) => ({ body: { token: the.session.token } }),
    'POST /v1/document-identifiers': ({ inSeconds }) => ({
      body: {
        document: '10.1000/182',
        royalty: '1.6',
        currency: 'USD',
        expiresAt: inSeconds(60),
        redirectUrl: 'https://maps.example/1',
      },
    }),
    'POST /v1/contents': ({ origin }) => ({
      body: { url: `${origin}/map`, price: '0.2', currency: 'USD', description: 'A map' },
    }),
    'GET /v1/contents': plain,
  }),
  ...rows('seller', 'mill', 'hidden', {
    'PUT /v1/currencies/{code}': () => ({
      code: 'COG',
      body: { price: DOLLAR, signUpGrant: '1000', auctionCommission: '0.2' },
    }),
    'GET /v1/currencies/{code}': () => ({ code: 'COG' }),
    'GET /v1/currencies/{code}/report': () => ({ code: 'COG' }),
    'POST /v1/token-quotes': ({ the }) => ({ body: { account: the.customer.id, tokens: '5' } }),
    'POST /v1/token-purchases': ({ the, fresh }) => ({
      body: { account: the.customer.id, tokens: '5', reference: fresh('payment') },
    }),
    'POST /v1/token-purchases/{id}/confirmation': a('tokenPurchase', {}),
    'POST /v1/token-purchases/{id}/rejection': a('tokenPurchase', {}),
    'GET /v1/products/{id}': the('product'),
    'PUT /v1/products/{id}': ({ the }) => {
      const pricedIn = (currency) => ({ body: { name: 'App 2', currency, offers: OFFERS } });
      return { id: the.product.id, ...pricedIn('COG'), forged: pricedIn('OWN') };
    },
    'POST /v1/products/{id}/stock': the('product', { quantity: 5 }),
    'POST /v1/quotes': basket,
    'POST /v1/orders': basket,
    'GET /v1/entitlements/{id}': the('entitlement'),
    'POST /v1/entitlements/{id}/uses': a('entitlement', { quantity: 1 }),
    'POST /v1/auctions': ({ the, inSeconds }) => ({
      body: {
        account: the.customer.id,
        description: 'A map',
        reserve: '1',
        closesAt: inSeconds(9),
      },
    }),
    'GET /v1/auctions/{id}': the('auction'),
    'DELETE /v1/auctions/{id}': a('auction'),
    'POST /v1/auctions/{id}/bids': async ({ make, the }) => ({
      id: (await make.auction(60)).id,
      body: { account: the.customer.id, amount: '7' },
    }),
  }),
  ...rows('seller', 'mill', 'own', {
    'GET /v1/token-purchases': plain,
    'GET /v1/products': plain,
    'GET /v1/product-sales': plain,
    'GET /v1/orders': plain,
    'GET /v1/entitlements': plain,
    'GET /v1/auctions': plain,
  }),
  // A vendor prices only in its own tokens.
  ...rows('seller', 'mill', '400 invalid_request', {
    'POST /v1/products': ({ fresh }) => ({
      body: { id: fresh('app'), name: 'App', currency: 'COG', offers: OFFERS },
    }),
  }),
  // Names are first come, first served, so the other member asks for one that is taken.
  ...rows('seller', 'mill', '409 currency_exists', {
    'POST /v1/currencies': ({ fresh }) => ({
      body: { code: fresh('NUT'), price: DOLLAR },
      forged: { body: { code: 'COG', price: DOLLAR } },
    }),
  }),
  ...rows('seller', 'gazette', '409 resource_exists', {
    'POST /v1/resources': ({ fresh, the }) => ({
      body: { id: fresh('tool'), currency: 'USD', uses: [the.part.id], ...flat('1') },
      forged: { body: { id: the.resource.id, currency: 'USD' } },
    }),
  }),
  ...rows('seller operator', 'gazette', 'hidden', { 'GET /v1/resources/{id}': the('resource') }),
  ...rows('seller operator', 'gazette', 'own', {
    'GET /v1/resources': plain,
    'GET /v1/bars': plain,
  }),
  ...rows('seller operator', 'mill', 'own', { 'GET /v1/currencies': plain }),
];

const FOR_MEMBERS = [
  ...rows('member', 'gazette', 'hidden', {
    'GET /v1/webhook-endpoints/{id}': the('endpoint'),
    'PUT /v1/webhook-endpoints/{id}': async ({ make, origin }) => ({
      id: (await make.endpoint()).id,
      body: { url: `${origin}/new`, types: ['member.suspended'] },
    }),
    'DELETE /v1/webhook-endpoints/{id}': a('endpoint'),
    'POST /v1/webhook-endpoints/{id}/pause': a('endpoint', {}),
    'DELETE /v1/webhook-endpoints/{id}/pause': after(
      'endpoint',
      'gazette',
      '/v1/webhook-endpoints/{id}/pause',
      {},
    ),
    'POST /v1/webhook-endpoints/{id}/rotation': the('endpoint', { graceSeconds: 60 }),
    'GET /v1/webhook-endpoints/{id}/deliveries': the('endpoint'),
    'GET /v1/webhook-endpoints/{id}/deliveries/{event}': ({ the }) => ({
      id: the.endpoint.id,
      event: the.delivered.event,
    }),
    'POST /v1/webhook-endpoints/{id}/replay': ({ the }) => ({
      id: the.endpoint.id,
      body: { event: the.delivered.event },
    }),
    'DELETE /v1/webhook-endpoints/{id}/replay': async ({ make, gazette, the }) => {
      const { id } = await make.endpoint();
      // Paused, so that the replay cannot end by itself.
      await gazette.post(`/v1/webhook-endpoints/${id}/pause`, {});
      const { event } = the.delivered;
      await gazette.post(`/v1/webhook-endpoints/${id}/replay`, { from: event, to: event });
      return { id };
    },
  }),
  ...rows('member', 'north', 'hidden', {
    'POST /v1/licenses/{id}/acceptance': async ({ license, make, ann }) => {
      const fee = { amount: '4', paid: 'ledger' };
      return { id: (await license((await make.resource()).id, ann, { fee })).id, body: {} };
    },
  }),
  ...rows('member', 'gazette', 'own', {
    'GET /v1/referrals': plain,
    // By name, which is judged only on sending, so that a repeat passes where loopback is not allowed.
    'POST /v1/webhook-endpoints': ({ origin }) => ({
      body: {
        url: origin.replace('127.0.0.1', 'localhost'),
        types: ['member.suspended'],
        description: 'Alarms',
      },
    }),
    'GET /v1/webhook-endpoints': plain,
  }),
  ...rows('member operator', 'gazette', 'hidden', {
    'GET /v1/members/{id}': at('gazette'),
    'GET /v1/members/{id}/bank': at('gazette'),
    'PUT /v1/members/{id}/minimum-payouts/{currency}': () => ({
      id: 'gazette',
      currency: 'USD',
      body: { amount: '0.02' },
    }),
    'GET /v1/members/{id}/minimum-payouts': at('gazette'),
    'GET /v1/charges/{id}': the('charge'),
    'GET /v1/charges/{id}/refunds': the('charge'),
    'GET /v1/charges/{id}/story': the('charge'),
    'GET /v1/charges/{id}/proof': the('charge'),
    'GET /v1/disputes/{id}': the('dispute'),
    'GET /v1/licenses/{id}': the('license'),
    'GET /v1/feed/{id}': ({ the }) => ({ id: the.delivered.event }),
    'GET /v1/payments/{id}': ({ the }) => ({ id: paymentOf(the.paymentRun).id }),
    'GET /v1/books/{book}/history': () => ({ book: 'member:gazette:sales', query: 'currency=USD' }),
  }),
  ...rows('member operator', 'gazette', 'own', {
    'GET /v1/caller': plain,
    'GET /v1/balances': plain,
    'GET /v1/books': asking('owner=member'),
    'GET /v1/redelivery-rights': plain,
    'GET /v1/settlements/{id}': the('settlement'),
    'GET /v1/settlements/{id}/statements.csv': the('settlement'),
    'GET /v1/settlements/{id}/lines': the('settlement'),
    'GET /v1/settlements/{id}/lines.csv': the('settlement'),
    'GET /v1/settlements/{id}/proof': the('settlement'),
    'GET /v1/licenses': plain,
    'GET /v1/disputes': plain,
    'GET /v1/audience': asking('by=resource'),
    'GET /v1/audience.csv': asking('by=resource'),
    'GET /v1/feed': asking('limit=20'),
    'GET /v1/payment-runs/{id}': the('paymentRun'),
    'GET /v1/payments': plain,
  }),
  ...rows('member operator', 'gazette', 'open', {
    'GET /v1/tariffs': plain,
    'GET /v1/tariffs/{currency}': () => ({ currency: 'USD' }),
    'GET /v1/settlements': plain,
    'GET /v1/settlements/{id}/seal': the('settlement'),
    'GET /v1/settlement-schedule': async ({ operator }) => {
      await operator.put('/v1/settlement-schedule', SCHEDULE);
      return {};
    },
    'GET /v1/meter-units': plain,
    'GET /v1/report-rules': plain,
    'GET /v1/directory': plain,
    'GET /v1/payment-schedule': plain,
    'GET /v1/payment-runs': plain,
    'GET /v1/audits/latest': async ({ operator }) => {
      await operator.post('/v1/audits', {});
      await eventually(() => operator.get('/v1/audits/latest'));
      return {};
    },
  }),
];

const throughGateway = (method, rest) => async (town) => {
  const { id } = await town.gazette.post('/v1/contents', {
    url: `${town.origin}/${town.fresh('story')}/`,
    prefix: rest !== undefined,
    method,
    price: '0.2',
    currency: 'USD',
  });
  const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
  // A member's key is no customer's token.
  return { id, rest, ...bearer(town.the.session.token), forged: bearer(town.rival.key) };
};

const FOR_ANYONE = [
  ...rows('anyone', 'anyone', 'open', {
    'POST /v1/card-challenges': ({ the }) => ({ body: { card: the.card.id } }),
    'GET /v1/contents/{id}/price': the('content'),
    'GET /v1/vendors/{id}/public-key': at('mill'),
    'GET /v1/seal-keys': plain,
    'GET /login': asking('returnUrl=https://gazette.example/story'),
    'GET /health/live': plain,
    'GET /health/ready': plain,
    'GET /metrics': plain,
    'GET /openapi.json': plain,
    'GET /docs': plain,
    'GET /': plain,
  }),
  ...rows('anyone', 'anyone', '402 invalid_token', {
    'GET /c/{id}': throughGateway('GET'),
    'POST /c/{id}': throughGateway('POST'),
    'GET /c/{id}/{rest}': throughGateway('GET', 'page'),
    'POST /c/{id}/{rest}': throughGateway('POST', 'page'),
  }),
  ...rows('anyone', 'anyone', '401 card_authentication_failed', {
    'POST /v1/card-sessions': async ({ make, anyone, the }) => {
      const card = await make.card();
      const { challenge } = await anyone.post('/v1/card-challenges', { card: card.id });
      const answer = (by) => ({
        body: { card: card.id, challenge, response: by.respond(challenge) },
      });
      return { ...answer(card), forged: answer(the.card) };
    },
  }),
  ...rows('anyone', 'anyone', '403 invalid_signature', {
    'POST /v1/card-sessions/{id}/end': async ({ make, the }) => {
      const session = await make.cardSession();
      const signedBy = (signer) => ({ body: { signature: signer.signEnd() } });
      return { id: session.id, ...signedBy(session), forged: signedBy(the.cardSession) };
    },
    'POST /v1/card-registrations': ({ the: { terminal, cardSession } }) => {
      const bill = cardSession.signRegistration({ terminal: terminal.id });
      const signed = ['registration', bill.session, String(bill.number), terminal.id];
      const signature = createHmac('sha256', Buffer.from(terminal.key, 'hex'))
        .update(JSON.stringify(signed))
        .digest('hex');
      const body = { terminal: terminal.id, bill, signature };
      return { body, forged: { body: { ...body, bill: { ...bill, signature: FALSE_SIGNATURE } } } };
    },
    'POST /v1/card-transfers': async ({ make, the, pay, transferRequest }) => {
      const source = await make.cardSession();
      await pay(source, '0.5');
      const body = transferRequest([source], the.cardSession);
      // The same bills, to the card of somebody who saw them.
      const to = (await make.cardSession()).asDestination();
      return { body, forged: { body: { ...body, to } } };
    },
  }),
  ...rows('anyone', 'anyone', '401 unauthenticated', {
    'POST /peer/v1/{topic}': async ({ operator, peer }) => {
      // Only a house can sign one, so this is a message that the town has sent to its peer.
      await operator.get('/v1/houses/west/reconciliation');
      const { body, headers } = peer.wire.messages.findLast(({ url }) => url.endsWith('/books'));
      const signed = (signature) => ({
        headers: { 'farthing-key': headers['farthing-key'], 'farthing-signature': signature },
      });
      return {
        topic: 'books',
        node: peer.farthing.server,
        body,
        ...signed(headers['farthing-signature']),
        forged: signed(FALSE_SIGNATURE.repeat(2)),
      };
    },
  }),
];

const HOLDS = [
  ...rows('seller home operator', 'gazette', 'hidden', {
    'GET /v1/holds/{id}': the('hold'),
    'DELETE /v1/holds/{id}': a('hold'),
  }),
  ...rows('home operator', 'north', 'hidden', { 'GET /v1/accounts/{id}/holds': ann() }),
];

export const ROUTE_TABLE = [
  ...HOLDS,
  ...FOR_THE_OPERATOR,
  ...FOR_HOMES,
  ...FOR_SELLERS,
  ...FOR_MEMBERS,
  ...FOR_ANYONE,
];

/** A row's prepared request, with its method and path. */
export async function requestOf({ route, prepare }, town) {
  const prepared = await prepare(town);
  const { query, body, headers, forged, node } = prepared;
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(/{(\w+)}/g, (_, name) => encodeURIComponent(prepared[name]));
  return { method, path: query ? `${path}?${query}` : path, body, headers, forged, node };
}

export const send = (farthing, key, { method, path, body, headers, node }, more = {}) =>
  farthing.as(key, node).send(method, path, body, { ...headers, ...more });
