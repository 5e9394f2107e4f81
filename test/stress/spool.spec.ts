import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { expressPaywall, FarthingClient, Spool } from '#sdk/client';
import { eventually, temporaryFolder } from '#testing';
import { cleanUp } from '../harness/farthing.js';
import { sign } from '../api/documents.js';
import { browser, listen, startShop, visit } from '../api/origin.js';

const cut = () => Promise.reject(new TypeError('fetch failed'));

/** A site behind the middleware, whose `link.send` carries every call to Farthing. */
async function start({ page = 'the story', ...more } = {}) {
  const shop = await startShop();
  // The middleware reads the real clock.
  shop.farthing.now = Date.now();
  const link = { send: fetch, page };
  const client = new FarthingClient({
    url: shop.farthing.server.url,
    key: shop.gazette.key,
    retries: 0,
    fetch: (...call) => link.send(...call),
  });
  const folder = join(temporaryFolder(), 'spool');
  const rejected = [];
  const openSpool = (options) => {
    const onRejected = ({ code }) => rejected.push(code);
    const spool = new Spool({ client, folder, everyMs: 1e6, onRejected, ...options });
    cleanUp(() => spool.close());
    return spool;
  };
  const offer = ({ url }) => ({
    price: '0.80',
    currency: 'USD',
    homes: url === '/club' ? ['north'] : undefined,
  });
  const options = { client, spool: openSpool(more), offer };
  const app = express().set('env', 'test');
  app.use(expressPaywall(options), ({ url }, response) =>
    response.status(url === '/gone' ? 404 : 200).send(link.page),
  );
  options.site = await listen(app);
  const { token } = await shop.login();
  const get = async (path, how = { token }) => (await visit(options.site + path, how)).summary;
  const waiting = () => readdirSync(folder);
  return { ...shop, ...options, token, link, folder, rejected, openSpool, get, waiting };
}

test('what is served in an outage is paid afterwards, once, by whichever processes come next', async () => {
  const { link, spool, folder, openSpool, rejected, get, waiting, funds } = await start();
  await get('/bought');
  link.send = cut;
  const summaries = [];
  for (const path of ['/a', '/a', '/b', '/bought', '/gone']) summaries.push(await get(path));
  summaries.push(await get('/a', { token: 'forged' }));
  expect(summaries).toEqual(['200', '200', '200', '200', '404', '200']);
  await expect(spool.send()).rejects.toMatchObject({ code: 'no_reply' });
  expect(waiting().map((name) => statSync(join(folder, name)).mode & 0o077)).toEqual([
    0, 0, 0, 0, 0,
  ]);

  await spool.close();
  writeFileSync(join(folder, `1-${'0'.repeat(36)}.draft`), 'cut short by a cra');
  link.send = fetch;
  await Promise.all([openSpool().send(), openSpool().send()]);
  expect([await funds(), waiting(), new Set(rejected)]).toEqual([
    '7',
    [],
    new Set(['invalid_token']),
  ]);
});

test('it sends by itself, and then what was bought is a free reload', async () => {
  const { link, get, waiting, funds } = await start({ everyMs: 20 });
  link.send = cut;
  await get('/a');
  link.send = fetch;
  await eventually(async () => expect(waiting()).toEqual([]));
  expect([await get('/a'), await funds()]).toEqual(['200', '9']);
});

test('nothing is served unchecked to a stranger, unasked, under a restriction, or beyond the bound', async () => {
  const { token, link, get } = await start({ maxLines: 1 });
  link.send = cut;
  expect([
    await get('/a', {}),
    await get('/a', { headers: browser(token, 'cross-site') }),
    await get('/club'),
    await get('/a'),
    await get('/b'),
  ]).toEqual(['500', '500', '500', '200', '500']);
});

test.each([
  ['its reply is lost', (...call) => fetch(...call).then(cut), 0],
  ['it never arrives', cut, 0],
  ['it never arrives, and the hold expires', cut, 121],
])('an outcome is paid once where %s', async (_, fault, seconds) => {
  const { farthing, link, spool, get, waiting, funds } = await start();
  link.send = (url, call) => (url.endsWith('/outcome') ? fault : fetch)(url, call);
  expect([await get('/a'), waiting().length]).toEqual(['200', 1]);
  farthing.advance(seconds);
  await spool.send();
  expect([await funds(), waiting()]).toEqual(['9', []]);
});

test("a copy that is served in an outage pays the document's owner", async () => {
  const shop = await start();
  const { link, spool, get, funds } = shop;
  link.page = `<meta name="farthing-identifier" content="${(await sign(shop)).identifier}">`;
  link.send = cut;
  await get('/a');
  link.send = fetch;
  await spool.send();
  expect(await funds()).toBe('7.5');
});
