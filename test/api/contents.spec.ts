import { eventually } from '#testing';
import { countOf, outcome } from '../harness/farthing.js';
import { browser, listen, startShop, visit } from './origin.js';

test('a content is registered, searched, priced, changed and removed, and its secrets stay secret', async () => {
  const { farthing, gazette, atlas, origin, seen, token, register } = await startShop();
  const terms = {
    url: `${origin}/tides`,
    valueClass: 'page',
    currency: 'USD',
    description: 'Tide tables for Ærø',
  };
  const request = { ...terms, headers: { 'X-Key': 'first-secret' } };
  const { id, link, ...reply } = await gazette.post('/v1/contents', request, 'k');
  const other = await register({ description: 'Ferry tables' });
  const path = `/v1/contents/${id}`;
  const found = async (words) =>
    (await gazette.get(`/v1/contents?q=${encodeURIComponent(words)}`)).items.map((each) => each.id);
  const secretSent = async () => (await visit(link, { token }), seen.at(-1).headers['x-key']);

  expect(reply).toEqual({
    ...terms,
    access: 'paid',
    method: 'GET',
    prefix: false,
    maxSeconds: 86_400,
    headerNames: ['X-Key'],
  });
  expect((await gazette.post('/v1/contents', request, 'k')).id).toBe(id);
  expect([await found('TABLES'), await found('ærø /tides'), await found('.*')]).toEqual([
    [id, other.id],
    [id],
    [],
  ]);
  expect(await farthing.as().get(`${path}/price`)).toEqual({
    id,
    seller: 'gazette',
    description: terms.description,
    access: 'paid',
    price: '0.100000',
    currency: 'USD',
  });
  for (const call of [atlas.get(path), atlas.put(path, terms), atlas.delete(path)].map(outcome))
    expect(await call).toBe('404 content_not_found');

  await gazette.put(path, { ...terms, valueClass: undefined, price: '2' });
  expect(await secretSent()).toBe('first-secret');
  await gazette.put(path, { ...terms, headers: { 'X-Key': 'second-secret' } });
  expect(await secretSent()).toBe('second-secret');
  expect(await gazette.get(path)).toEqual({
    id,
    link,
    ...reply,
    accessCount: 2,
    lastAccessedAt: '2030-01-01T00:00:00.000Z',
  });

  await gazette.delete(path);
  await gazette.delete(path);
  expect([(await visit(link, { token })).summary, await found('tables')]).toEqual([
    '404 content_not_found',
    [other.id],
  ]);
  await eventually(async () => expect(await farthing.vaultIds('headers:')).toEqual([]));
  expect(JSON.stringify(await farthing.events()) + farthing.logLines.join()).not.toMatch(/-secret/);
});

test('a wrong registration names its field', async () => {
  const { register } = await startShop();
  for (const [field, more] of [
    ['url', { url: 'http://127.0.0.1:1/' }],
    ['url', { url: 'file:///etc/passwd' }],
    ['url', { prefix: true }],
    ['price', { valueClass: 'page' }],
    ['currency', { currency: undefined }],
    ['price', { access: 'public', price: '1' }],
    ['payee', { payee: 'north' }],
    ['headers.Farthing-User', { headers: { 'Farthing-User': 'x' } }],
    ['headers.X-Key', { headers: { 'X-Key': 'a\r\nHost: b' } }],
  ]) {
    expect(await register(more).catch((error) => error.reply.body.field)).toBe(field);
  }
});

test('a content can be for some homes and classes, free to its own customers, or paid to another', async () => {
  const { farthing, operator, south, atlas, token, login, register, funds } = await startShop();
  const [southern, plain] = [await login({}, south), await login({ serviceClass: 'plain' })];
  const { link } = await register({ homes: ['north'], serviceClasses: ['basic'], payee: 'atlas' });
  const summaries = await Promise.all(
    [southern, plain, { token }].map(async (each) => (await visit(link, each)).summary),
  );
  expect(summaries).toEqual(['403 customer_not_admitted', '403 customer_not_admitted', '200']);
  expect((await atlas.get('/v1/settlements/open/lines')).items).toMatchObject([
    { sales: '0.800000' },
  ]);

  const mill = farthing.as(
    (await operator.post('/v1/members', { id: 'mill', name: 'Mill', roles: ['home', 'seller'] }))
      .apiKey,
  );
  await mill.put('/v1/service-classes/basic', { currency: 'USD', markup: '1', sessionSeconds: 60 });
  const own = await register({ freeForOwnCustomers: true }, mill);
  expect((await visit(own.link, await login({ credit: '0' }, mill))).summary).toBe('200');
  await visit(own.link, { token });
  expect(await funds()).toBe('8');

  await operator.put('/v1/tariffs/EUR', { sellerFee: '0', homeFee: '0', valueClasses: {} });
  expect((await visit((await register({ currency: 'EUR' })).link, { token })).summary).toBe(
    '403 wrong_currency',
  );
  await operator.post('/v1/members/atlas/suspension');
  expect((await visit(link, { token })).summary).toBe('403 content_unavailable');
});

test('public contents and redirects are counted exactly through two nodes, with who referred', async () => {
  const { farthing, gazette, atlas, seen, register } = await startShop();
  const urls = [farthing.server.url, (await farthing.startNode()).url];
  const [open, away] = [
    await register({ access: 'public' }),
    await register({ access: 'redirect', url: 'https://news.example/a/', prefix: true }),
  ];
  const visits = (path) =>
    Promise.all(Array.from({ length: 30 }, (_, n) => visit(urls[n % 2] + path(n))));

  expect(countOf((await visits(() => `/c/${open.id}`)).map(({ text }) => text))).toEqual({
    'the story': 30,
  });
  expect(Object.keys(seen[0].headers).filter((name) => name.startsWith('farthing'))).toEqual([]);
  const redirects = await visits(
    (n) => `/c/${away.id}/b?ref=${['atlas', 'north', 'nobody'][n % 3]}&q=1`,
  );
  expect(
    countOf(redirects.map(({ summary, headers }) => `${summary} ${headers.location}`)),
  ).toEqual({ '302 https://news.example/a/b?q=1': 30 });
  await Promise.all([open, away].map(({ link }) => visit(link, { method: 'HEAD' })));

  expect((await gazette.get('/v1/contents')).items.map(({ accessCount }) => accessCount)).toEqual([
    30, 30,
  ]);
  expect((await atlas.get('/v1/referrals')).items).toEqual([
    { content: away.id, seller: 'gazette', referrer: 'atlas', count: 10 },
  ]);
  expect(
    (await gazette.get(`/v1/referrals?content=${away.id}`)).items.map(({ referrer }) => referrer),
  ).toEqual(['atlas', 'north']);
  expect((await atlas.get(`/v1/referrals?content=${away.id}`)).items).toEqual([]);
});

describe('origins are not trusted', () => {
  test('the origin gets the pseudonym and the profile, and no credential crosses either way', async () => {
    const sly = {
      'set-cookie': 'farthing_token=x',
      'www-authenticate': 'Basic',
      'content-security-policy': 'default-src *',
      'clear-site-data': '"*"',
      refresh: '0',
    };
    const { seen, login, validate, register } = await startShop((_, response) =>
      response.writeHead(200, { ...sly, etag: '"1"' }).end('x'),
    );
    const session = await login({ preferences: { name: 'Søren\r\nX: 😀' } });
    const { link } = await register();
    const forged = {
      cookie: 'a=1',
      'farthing-user': 'admin',
      farthing_home: 'x',
      'x-forwarded-for': '192.0.2.1',
      'accept-language': 'da',
    };
    const { headers } = await visit(`${link}?utm=1`, { ...session, headers: forged });

    const { host, connection, 'farthing-preferences': preferences, ...sent } = seen[0].headers;
    expect([seen[0].url, host, connection, JSON.parse(preferences)]).toEqual([
      '/story',
      expect.any(String),
      'keep-alive',
      { name: 'Søren\r\nX: 😀' },
    ]);
    expect(sent).toEqual({
      'accept-language': 'da',
      'user-agent': 'Farthing',
      via: '1.1 farthing',
      'farthing-user': (await validate(session)).user,
      'farthing-home': 'north',
      'farthing-service-class': 'basic',
    });
    expect(Object.keys(sly).filter((name) => name in headers)).toEqual(['content-security-policy']);
    expect(headers).toMatchObject({
      etag: '"1"',
      'cache-control': 'private, no-store',
      'x-content-type-options': 'nosniff',
    });
    expect(headers['content-security-policy']).toMatch(/^sandbox(?!.*same-origin)/);
  });

  test("a recording's player may buy the recording, and nothing that a playlist names", async () => {
    const { token, register, funds } = await startShop((_, response) =>
      response.writeHead(200, { 'content-type': 'audio/mpegurl' }).end('#EXTM3U'),
    );
    const [{ link }, other] = [await register({ path: '/', prefix: true }), await register()];
    const play = (url) => visit(url, { headers: browser(token, 'same-origin', { referer: link }) });

    expect([
      await play(other.link),
      await play(`${link}?part=2`),
      await play(link),
      await funds(),
    ]).toMatchObject([
      { summary: '402' },
      { summary: '402' },
      { summary: '200', headers: { 'referrer-policy': 'same-origin' } },
      '9',
    ]);
  });

  test('a name that resolves to loopback, and a redirect there, reach nothing', async () => {
    const reached = [];
    const inner = await listen(
      (incoming, response) => (reached.push(incoming.url), response.end('internal')),
    );
    const { token, register, funds } = await startShop((incoming, response) =>
      response.writeHead(302, { location: decodeURIComponent(incoming.url.slice(1)) }).end(),
    );
    const byName = inner.replace('127.0.0.1', 'localhost');

    for (const more of [
      { url: byName },
      ...[inner, byName, 'file:///etc/passwd'].map((to) => ({
        path: `/${encodeURIComponent(to)}`,
      })),
    ]) {
      expect((await visit((await register(more)).link, { token })).summary).toBe(
        '502 origin_forbidden',
      );
    }
    expect([reached, await funds()]).toEqual([[], '10']);
  });

  test('a redirect elsewhere is followed without the secrets, one under the prefix is passed on, and a loop ends', async () => {
    const elsewhere = await listen((incoming, response) =>
      response.end(JSON.stringify(incoming.headers)),
    );
    const places = { '/out': elsewhere, '/docs/guide': '/docs/guide/', '/loop': '/loop' };
    const { farthing, token, register, funds } = await startShop(
      (incoming, response) => response.writeHead(301, { location: places[incoming.url] }).end(),
      { FARTHING_GATEWAY_ALLOW: '127.0.0.1' },
    );
    const docs = await register({ path: '/docs/', prefix: true });

    expect((await visit(`${docs.link}guide`, { token })).headers.location).toBe(
      `${docs.link}guide/`,
    );
    expect((await visit(docs.link.slice(0, -1), { headers: browser() })).headers.location).toBe(
      docs.link,
    );
    expect((await visit((await register({ path: '/loop' })).link, { token })).summary).toBe(
      '502 origin_failed',
    );
    const itself = await register({
      access: 'public',
      url: `${farthing.server.url}/c/${docs.id}/x`,
    });
    expect([(await visit(itself.link)).summary, await funds()]).toEqual([
      '400 origin_refused',
      '10',
    ]);

    const { text } = await visit(
      (await register({ path: '/out', headers: { 'X-Key': 's' } })).link,
      { token },
    );
    expect([Object.keys(JSON.parse(text)).sort(), await funds()]).toEqual([
      ['connection', 'host', 'user-agent', 'via'],
      '9',
    ]);
  });

  test('a prefix passes the path and the query on, and never leaves itself', async () => {
    const { farthing, seen, token, register, funds } = await startShop();
    const { link } = await register({ path: '/docs/', prefix: true });
    for (const rest of ['a/b.html?q=private+words', 'a/b.html?q=private+words', 'a/b.html?q=other'])
      await visit(link + rest, { token });
    for (const rest of ['../admin', '%2e%2e/admin', 'a/..%2f..%2fadmin']) {
      expect((await visit(link + rest, { token })).summary).toMatch(/^40[04] /);
    }

    expect(seen.map(({ url }) => url)).toEqual([
      '/docs/a/b.html?q=private+words',
      '/docs/a/b.html?q=private+words',
      '/docs/a/b.html?q=other',
    ]);
    expect(await funds()).toBe('8');
    expect(JSON.stringify(await farthing.events())).not.toContain('private');
  });
});
