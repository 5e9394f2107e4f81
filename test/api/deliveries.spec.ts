import { wrapFetchWithPayment, x402Client } from '@x402/fetch';
import express from 'express';
import fastify from 'fastify';
import { expressPaywall, FarthingClient, fastifyPaywall, X402Scheme } from '#sdk/client';
import { confirmationOf } from '#sdk/paywall';
import { eventually } from '#testing';
import { cleanUp, countOf } from '../harness/farthing.js';
import { browser, linkIn, listen, startShop, visit } from './origin.js';

const BODY = '0123456789'.repeat(100);

/** Behaves as its path says. It is the origin of the gateway, and the handler behind the middleware. */
function behave(request, response) {
  const [, how, amount] = /(\w+)(?:\/(\d+))?$/.exec(request.url.split('?')[0]);
  const from = Number(/\d+/.exec(request.headers.range ?? '')?.[0] ?? 0);
  const sized = {
    'content-length': BODY.length - from,
    ...(from > 0 && { 'content-range': `bytes ${from}-999/1000` }),
  };
  const start = (headers) => response.writeHead(from > 0 ? 206 : 200, headers);
  if (request.headers['if-none-match']) return response.writeHead(304).end();
  if (request.headers['accept-language'] === 'whole') return start(sized).end(BODY.slice(from));
  switch (how) {
    case 'status':
      return response.writeHead(Number(amount)).end(BODY);
    case 'silent':
      return undefined;
    case 'stalls':
      return start(sized).write(BODY.slice(from, from + Number(amount)));
    case 'unsized':
      start().write(BODY.slice(0, Number(amount)));
      return setTimeout(() => response.end(BODY.slice(Number(amount))), 300);
    case 'breaks':
      return start(amount ? sized : {}).write(BODY.slice(0, 950), () =>
        setTimeout(() => response.destroy(new Error('broken')), 50),
      );
    default:
      return start(sized).end(BODY.slice(from));
  }
}

/** Each way to sell gives `sell`, which puts a price on a path and gives its address. */
const WAYS = {
  async 'the gateway'(settings) {
    const shop = await startShop(behave, settings);
    return { ...shop, sell: async (path, more) => (await shop.register({ path, ...more })).link };
  },
  Express: () =>
    selfServed((options) => {
      const app = express().use(expressPaywall(options), (request, response) =>
        behave(request, response),
      );
      return listen(app);
    }),
  Fastify: () =>
    selfServed(async (options) => {
      const app = fastify({ forceCloseConnections: true }).addHook(
        'onRequest',
        fastifyPaywall(options),
      );
      app.get('/plain', async (request) => `for ${request.customer.home}`);
      app.all('/*', (request, reply) => void behave(request.raw, reply.hijack().raw));
      cleanUp(() => app.close());
      return app.listen({ host: '127.0.0.1', port: 0 });
    }),
};

async function selfServed(start) {
  const shop = await startShop();
  const offers = new Map();
  const options = {
    client: new FarthingClient({
      url: shop.farthing.server.url,
      key: shop.gazette.key,
      retries: 0,
    }),
    offer: ({ url }) => offers.get(url.split('?')[0]),
  };
  options.site = await start(options);
  const sell = async (path, more) => (
    offers.set(path, { price: '0.80', currency: 'USD', ...more }),
    options.site + path
  );
  return { ...shop, sell, site: options.site };
}

/** The middleware and x402 read the real clock, so these tests start the ledger's there too. */
async function open(way, settings) {
  const shop = await WAYS[way](settings);
  shop.farthing.now = Date.now();
  return { ...shop, ...(await shop.login()) };
}

describe.each(Object.keys(WAYS))('through %s', (way) => {
  test("a delivery is charged once, and reloads and ranges are free under the seller's conditions", async () => {
    const { farthing, token, sell, funds } = await open(way);
    const url = await sell('/story', { maxCount: 3, maxSeconds: 600 });

    expect([await visit(url, { token }), await funds()]).toMatchObject([
      { summary: '200', text: BODY },
      '9',
    ]);
    expect(await visit(url, { token, headers: { range: 'bytes=990-' } })).toMatchObject({
      summary: '206',
      text: '0123456789',
    });
    await visit(url, { headers: { cookie: `farthing_token=${token}` } });
    expect(await funds()).toBe('9');
    farthing.advance(600);
    for (let n = 0; n < 5; n++) await visit(url, { token });
    expect(await funds()).toBe('7');
  });

  test('requests at once for one thing pay once, and never pass the balance', async () => {
    const { token, sell, funds } = await open(way);
    const [same, dear] = [
      await sell('/unsized/10'),
      await sell('/unsized/20', { price: '2', maxCount: 0 }),
    ];
    const all = async (url) =>
      countOf(
        (await Promise.all([1, 2, 3, 4, 5].map(() => visit(url, { token })))).map(
          ({ summary }) => summary,
        ),
      );

    expect([await all(same), await funds()]).toEqual([{ 200: 5 }, '9']);
    expect([await all(dear), await funds()]).toEqual([
      { 200: 3, '402 insufficient_funds': 2 },
      '1.5',
    ]);
  });

  test('HEAD, 304, an error and a body that breaks off all leave the balance whole', async () => {
    const { farthing, token, sell, funds } = await open(way);
    const story = await sell('/story');

    expect((await visit(story, { token, method: 'HEAD' })).headers['content-length']).toBe('1000');
    expect((await visit(story, { method: 'HEAD' })).summary).toBe('402');
    expect((await visit(story, { token, headers: { 'if-none-match': '"1"' } })).summary).toBe(
      '304',
    );
    expect((await visit(await sell('/status/500'), { token })).summary).toMatch(/^50/);
    expect((await visit(await sell('/status/404'), { token })).summary).toMatch(/^404/);
    expect(await funds()).toBe('10');
    for (const path of ['/breaks/1', '/breaks'])
      expect((await visit(await sell(path), { token })).summary).toBe('200 cut');
    await eventually(async () => expect(await funds()).toBe('10'));
    expect(await farthing.events('Charged')).toEqual([]);
  });

  test('a customer who leaves pays only once nine tenths have been sent, over all attempts', async () => {
    const { token, sell, funds } = await open(way);
    const leave = async (url, leaveAfter, headers) => {
      await visit(url, { token, leaveAfter, headers });
      return eventually(async () => (expect(await funds()).not.toContain('('), funds()));
    };
    const [early, late] = [await sell('/stalls/899'), await sell('/stalls/900')];

    expect([await leave(early, 899), await leave(late, 900)]).toEqual(['10', '9']);
    expect(
      (await visit(late, { token, headers: { range: 'bytes=900-', 'accept-language': 'whole' } }))
        .summary,
    ).toBe('206');
    expect(await leave(early, 899, { range: 'bytes=100-' })).toBe('8');
    expect([
      await leave(await sell('/unsized/500'), 500),
      await leave(await sell('/unsized/990'), 990),
    ]).toEqual(['8', '7']);
  });

  test("a token in the query moves to a cookie, and an expired one goes to the home's login", async () => {
    const { farthing, north, token, sell } = await open(way);
    await north.put('/v1/login-url', { url: 'https://north.example/login' });
    const url = await sell('/story');

    expect((await visit(`${url}?a=1&token=${token}&b=%20`)).headers).toMatchObject({
      location: `${url}?a=1&b=%20`,
      'set-cookie': [`farthing_token=${token}; Path=/; HttpOnly; SameSite=Lax`],
    });
    expect((await visit(`${url}?token=a;Domain=example`)).headers).not.toHaveProperty('set-cookie');
    farthing.advance(3600);
    const login = `https://north.example/login?returnUrl=${encodeURIComponent(url)}`;
    expect((await visit(url, { headers: browser(token, 'none') })).headers.location).toBe(login);
    expect(JSON.parse((await visit(url, { token })).text)).toMatchObject({
      status: 402,
      code: 'session_expired',
      loginUrl: login,
    });
  });

  test('a browser is shown the price, and nothing that another site causes can spend', async () => {
    const { farthing, token, login, sell, funds } = await open(way);
    const url = await sell('/story', { description: '<b>Tides & "times"', maxCount: 0 });
    const stranger = await visit(url, { headers: browser() });
    expect(stranger.text).toMatch(/&lt;b&gt;Tides &amp; &quot;times&quot;[^]*0\.80 USD/);
    expect([stranger.summary, linkIn(stranger)]).toEqual([
      '402',
      `${farthing.server.url}/login?returnUrl=${encodeURIComponent(url)}`,
    ]);

    let page;
    for (const headers of [
      browser(token, 'none', { 'sec-purpose': 'prefetch' }),
      browser(token),
      browser(token, 'same-site'),
      browser(token, 'cross-site'),
    ]) {
      page = await visit(url, { headers });
      expect([page.summary, page.text]).toEqual(['402', expect.stringContaining('Pay 1.00 USD')]);
    }
    const click = async (site, link = linkIn(page), cookie = token) =>
      (await visit(link, { headers: browser(cookie, site) })).summary;
    expect([
      await click('cross-site'),
      await click(undefined, undefined, (await login()).token),
      await funds(),
    ]).toEqual(['402', '402', '10']);
    farthing.now = Date.now() + 1000;
    if (way === 'the gateway') page = await visit(url, { headers: browser(token, 'cross-site') });
    expect([
      await click('same-origin'),
      await click('same-origin'),
      await click('none', url),
      await funds(),
    ]).toEqual(['200', '402', '402', '9']);
  });

  test('one wish to pay buys once, though the request comes again before the first has ended', async () => {
    const { token, sell, funds } = await open(way);
    const url = await sell('/stalls/1', { maxCount: 0 });
    const button = `${url}?farthing-confirm=${confirmationOf(token, url, '1.000000', Date.now())}`;
    const headers = browser(token, 'same-origin');
    const first = await fetch(button, { headers });

    const again = await Promise.all(
      [button, url].map((each) => visit(each, { headers, leaveAfter: 1 })),
    );
    await first.body.cancel();
    expect(again.map(({ summary }) => summary.slice(0, 3))).toEqual(['402', '402']);
    await eventually(async () => expect(await funds()).toBe('10'));
  });

  test('a button that is no longer good asks again, and buys at no other price', async () => {
    const { token, sell, funds } = await open(way);
    const url = await sell('/story');
    const stale = `${url}?farthing-confirm=${confirmationOf(token, url, '0.100000', Date.now() - 3_600_000)}`;

    const page = await visit(stale, { headers: browser(token, 'same-origin') });
    expect([page.text, await funds()]).toEqual([expect.stringContaining('Pay 1.00 USD'), '10']);
  });

  test('above the confirmation price even a typed address asks, and a program says what it agrees to', async () => {
    const { login, sell, funds } = await open(way);
    const { token } = await login({ confirmAbove: '0.5' });
    const [cheap, dear, dearest] = [
      await sell('/cheap', { price: '0.40' }),
      await sell('/dear'),
      await sell('/dearest', { price: '100' }),
    ];
    const agreeing = async (retail) =>
      (await visit(dear, { token, headers: { 'farthing-confirm': retail } })).summary;

    expect((await visit(cheap, { headers: browser(token, 'none') })).summary).toBe('200');
    expect((await visit(dear, { headers: browser(token, 'none') })).text).toContain('Pay 1.00 USD');
    expect((await visit(dearest, { headers: browser(token, 'none') })).text).toMatch(
      /125\.00 USD[^]*too little left/,
    );
    expect([await agreeing('0.99'), await agreeing('1'), await funds()]).toEqual([
      '402 confirmation_required',
      '200',
      '8.5',
    ]);
  });

  test('@x402/fetch pays with the plug-in, once, within its limit, and never shows the token', async () => {
    const { gazette, id, token, sell, funds } = await open(way);
    const [url, other] = [await sell('/story', { maxCount: 0 }), await sell('/other')];
    const payments = [];
    const payer = (maxRetail, session = { id, token }) => {
      const scheme = new X402Scheme({ session, maxRetail });
      const noting = (request) => (
        payments.push(request.headers.get('payment-signature')),
        fetch(request)
      );
      return wrapFetchWithPayment(noting, new x402Client().register(scheme.network, scheme));
    };
    const decode = (header) => JSON.parse(Buffer.from(header, 'base64'));

    expect(decode((await visit(url)).headers['payment-required'])).toMatchObject({
      x402Version: 2,
      resource: { url },
      accepts: [{ scheme: 'batch-settlement', asset: 'USD', amount: '800000', payTo: 'gazette' }],
    });
    expect((await payer('0.99')(url)).status).toBe(402);
    expect((await payer('1', { id, token: `${token.slice(0, 40)}x` })(url)).status).toBe(402);
    const reply = await payer('1')(url);
    expect([await reply.text(), await funds()]).toEqual([BODY, '9']);
    const { success, transaction } = decode(reply.headers.get('payment-response'));
    expect([success, (await gazette.get(`/v1/holds/${transaction}`)).status]).toEqual([
      true,
      'captured',
    ]);

    const replay = async (to, payment = payments.at(-1)) =>
      (await visit(to, { headers: { 'payment-signature': payment } })).summary;
    expect([await replay(url), await replay(other), await replay(url, 'junk')]).toEqual([
      '402 bill_used',
      '402 commitment_mismatch',
      '402 invalid_token',
    ]);
    expect([JSON.stringify(decode(payments.at(-1))).includes(token), await funds()]).toEqual([
      false,
      '9',
    ]);
  });
});

test('the gateway gives up on an origin that is silent or stalls, and charges nothing', async () => {
  const { token, sell, funds } = await open('the gateway', { FARTHING_GATEWAY_TIMEOUT: '1' });
  const urls = [await sell('/silent'), await sell('/stalls/999')];
  const replies = await Promise.all(urls.map((url) => visit(url, { token })));

  expect(replies.map(({ summary }) => summary)).toEqual(['504 origin_timeout', '200 cut']);
  await eventually(async () => expect(await funds()).toBe('10'));
});

test('the gateway passes a POST on, and each body is a purchase of its own', async () => {
  const { token, register, funds } = await startShop((request, response) => request.pipe(response));
  const { link } = await register({ method: 'POST' });
  const post = async (body) =>
    (
      await visit(link, {
        token,
        method: 'POST',
        body,
        headers: { 'content-type': 'application/json' },
      })
    ).text;

  expect([
    await post('{ not parsed'),
    await post('{ not parsed'),
    await post('other'),
    await funds(),
  ]).toEqual(['{ not parsed', '{ not parsed', 'other', '8']);
  expect((await visit(link, { token })).summary).toBe('405 method_not_allowed');
});

test('a Fastify handler sees the customer, and its reply is withheld if the charge cannot be made', async () => {
  const { farthing, token, sell, site, funds } = await open('Fastify');
  expect([
    (await visit(await sell('/plain'), { token })).text,
    (await visit(`${site}/free`)).summary,
    await funds(),
  ]).toEqual(['for north', '200', '9']);

  const visiting = visit(await sell('/unsized/10'), { token });
  await eventually(async () => expect(await funds()).toBe('8 (1)'));
  farthing.advance(120);
  expect([await visiting, await funds()]).toMatchObject([
    { summary: '200 cut', text: '0123456789' },
    '9',
  ]);
});

test("the middleware's purchase is for one site and one method", async () => {
  const { farthing, gazette, token, funds } = await startShop();
  const client = new FarthingClient({ url: farthing.server.url, key: gazette.key });
  async function startSite() {
    const options = { client, offer: { price: '0.80', currency: 'USD' } };
    options.site = await listen(express().use(expressPaywall(options), behave));
    return `${options.site}/story`;
  }
  const [first, second] = [await startSite(), await startSite()];
  const after = async (url, method) => (await visit(url, { token, method }), funds());

  expect([
    await after(first, 'POST'),
    await after(first),
    await after(second),
    await after(first),
  ]).toEqual(['9', '8', '7', '7']);
});

test('one login serves every registered seller, and a token goes nowhere else', async () => {
  const { farthing, operator, north, gazette, atlas, register } = await startShop();
  const home = new FarthingClient({ url: farthing.server.url, key: north.key });
  await Promise.all([
    gazette.put('/v1/sites', { origins: ['https://gazette.example'] }),
    atlas.put('/v1/sites', { origins: ['https://atlas.example/'] }),
  ]);
  const user = { user: 'bob', serviceClass: 'basic' };
  const sessions = (await farthing.events('SessionStarted')).length;
  for (const url of [
    'https://gazette.example.evil.example/',
    'http://gazette.example/',
    `${farthing.server.url}/docs`,
    `${farthing.server.url}/c/../docs`,
  ]) {
    await expect(home.finishLogin(url, user)).rejects.toMatchObject({
      code: 'unregistered_return_url',
    });
  }
  expect(await farthing.events('SessionStarted')).toHaveLength(sessions);

  const { headers } = await visit(await home.finishLogin('https://gazette.example/a?b=1', user));
  const [cookie] = headers['set-cookie'][0].split(';');
  const token = cookie.split('=')[1];
  const onward = async (url) => (await visit(url, { headers: { cookie } })).headers.location;
  const loginFor = (returnUrl) =>
    `${farthing.server.url}/login?returnUrl=${encodeURIComponent(returnUrl)}`;
  const { link } = await register();

  expect(await onward(headers.location)).toBe(`https://gazette.example/a?b=1&token=${token}`);
  expect([await onward(loginFor('https://atlas.example/')), await onward(loginFor(link))]).toEqual([
    `https://atlas.example/?token=${token}`,
    link,
  ]);
  await operator.post('/v1/members/atlas/suspension');
  for (const url of [
    loginFor('https://evil.example/'),
    loginFor('https://atlas.example/'),
    `${loginFor(link)}&choose=true`,
  ])
    expect(await onward(url)).toBeUndefined();
  farthing.advance(3600);
  expect(await onward(loginFor(link))).toBeUndefined();
});

describe('under a prefix', () => {
  async function withPrefix() {
    const shop = await open('the gateway');
    const link = await shop.sell('/', { prefix: true });
    async function leave(path, leaveAfter) {
      await visit(link + path, { token: shop.token, leaveAfter });
      return eventually(async () => (expect(await shop.funds()).not.toContain('('), shop.funds()));
    }
    return { ...shop, link, leave };
  }

  test('two spellings of one path are one purchase', async () => {
    const { token, link, funds } = await withPrefix();
    for (const path of ['caf%C3%A9/~a', 'caf%c3%a9/%7Ea', '%63af%C3%A9/~a'])
      await visit(link + path, { token });
    expect(await funds()).toBe('9');
  });

  test('a free reload neither adds to what was sent unpaid nor wipes it out', async () => {
    const { token, link, leave } = await withPrefix();
    const whole = () =>
      visit(`${link}stalls/500?bought`, { token, headers: { 'accept-language': 'whole' } });
    await whole();

    expect([await leave('stalls/500?bought', 500), await leave('stalls/500', 500)]).toEqual([
      '9',
      '9',
    ]);
    await whole();
    expect(await leave('stalls/500', 500)).toBe('8');
  });

  test.each(['%61/b', 'a//b', 'A/b', 'a;x/b'])(
    'one who left gets no new allowance by the path %s',
    async (alias) => {
      const { leave } = await withPrefix();
      expect([await leave('a/b/stalls/500', 500), await leave(`${alias}/stalls/500`, 500)]).toEqual(
        ['10', '9'],
      );
    },
  );
});

test('an x402 payment buys the page to which its address redirects under a prefix', async () => {
  const { farthing, login, register, funds } = await startShop(({ url }, response) =>
    url === '/guide' ? response.writeHead(301, { location: '/guide/' }).end() : response.end(url),
  );
  farthing.now = Date.now();
  const scheme = new X402Scheme({ session: await login(), maxRetail: '1' });
  const paying = wrapFetchWithPayment(fetch, new x402Client().register(scheme.network, scheme));
  const { link } = await register({ path: '/', prefix: true });

  expect([await (await paying(`${link}guide`)).text(), await funds()]).toEqual(['/guide/', '9']);
});

test('the login page takes a token that follows a return address with a query of its own', async () => {
  const { farthing, token } = await startShop();
  const page = `${farthing.server.url}/login?returnUrl=https://gazette.example/a?b=1`;

  expect((await visit(`${page}&token=${token}`)).headers).toMatchObject({
    location: page,
    'set-cookie': [expect.stringContaining(token)],
  });
});
