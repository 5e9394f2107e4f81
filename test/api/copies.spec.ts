import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import express from 'express';
import fastify from 'fastify';
import { expressPaywall, FarthingClient, fastifyPaywall } from '#sdk/client';
import { eventually } from '#testing';
import { cleanUp } from '../harness/farthing.js';
import { ORIGINAL, sign } from './documents.js';
import { browser, linkIn, listen, startShop, visit } from './origin.js';

const pageWith = (identifier) =>
  `<html><head><meta name="farthing-identifier" content="${identifier}"></head><body>${'secret '.repeat(60_000)}`;

/** Serves `copy.text` as a web server would: in pieces, as a range, or packed. */
const serving = (copy) => (request, response) => {
  const { range, 'accept-encoding': codings = '' } = request.headers;
  const bytes = Buffer.from(copy.text, copy.charset);
  const type = { 'content-type': 'text/html', 'set-cookie': 'paid=yes' };
  if (codings.includes('zstd'))
    return response.writeHead(200, { ...type, 'content-encoding': 'zstd' }).end(bytes);
  if (codings.includes('gzip'))
    return response.writeHead(200, { ...type, 'content-encoding': 'gzip' }).end(gzipSync(bytes));
  if (range) {
    const place = `bytes 1000-1999/${bytes.length}`;
    return response
      .writeHead(206, { ...type, 'content-range': place })
      .end(bytes.subarray(1000, 2000));
  }
  response.writeHead(200, { ...type, 'content-length': bytes.length });
  const cuts = [0, 20, 50_000, 200_000, 300_000];
  return Readable.from(cuts.map((from, at) => bytes.subarray(from, cuts[at + 1]))).pipe(response);
};

async function selfServed(start, terms, more) {
  const shop = await startShop();
  const client = new FarthingClient({ url: shop.farthing.server.url, key: shop.gazette.key });
  const options = { client, offer: { currency: 'USD', ...terms }, ...more };
  options.site = await start(options);
  return { ...shop, url: `${options.site}/copy` };
}

const WAYS = {
  async 'the gateway'(handler, terms) {
    const shop = await startShop(handler);
    return { ...shop, url: (await shop.register(terms)).link };
  },
  Express: (handler, ...rest) =>
    selfServed((options) => listen(express().use(expressPaywall(options), handler)), ...rest),
  Fastify: (handler, ...rest) =>
    selfServed(
      (options) => {
        const app = fastify({ forceCloseConnections: true });
        app.addHook('onRequest', fastifyPaywall(options));
        app.get('/*', (request, reply) => void handler(request.raw, reply.hijack().raw));
        cleanUp(() => app.close());
        return app.listen({ host: '127.0.0.1', port: 0 });
      },
      ...rest,
    ),
};

/** The server's own price is 1.00 at retail, unless told, and the document's is 2.50. */
async function open(way, { price = '0.80', session, ...options } = {}) {
  const copy = {};
  const shop = await WAYS[way](serving(copy), { price }, options);
  shop.farthing.now = Date.now();
  copy.text = pageWith((await sign(shop)).identifier);
  return { ...shop, copy, ...(await shop.login(session)) };
}

describe.each(Object.keys(WAYS))('through %s', (way) => {
  test('a copy costs what its identifier says, and a reload nothing', async () => {
    const { farthing, url, token, copy, funds } = await open(way);
    for (let n = 0; n < 2; n++) {
      const { summary, text } = await visit(url, { token });
      expect([summary, text === copy.text, await funds()]).toEqual(['200', true, '7.5']);
    }
    expect(await farthing.events('Charged')).toMatchObject([{ data: { royalty: '1.600000' } }]);
  });

  test.each([
    ['gzip', { 'accept-encoding': 'gzip' }],
    ['a coding that cannot be read', { 'accept-encoding': 'zstd' }],
    ['several ranges', { range: 'bytes=1000-1999,3000-' }],
    ['UTF-16', {}, 'utf16le'],
  ])('%s does not hide the identifier', async (_, headers, charset = 'utf8') => {
    const { url, token, copy, funds } = await open(way);
    copy.charset = charset;
    expect([(await visit(url, { token, headers })).summary, await funds()]).toEqual(['200', '7.5']);
  });

  test('nor does a range', async () => {
    const { url, token, funds } = await open(way);
    const ask = async () =>
      (await visit(url, { token, headers: { range: 'bytes=1000-1999' } })).summary;
    const expected = way === 'the gateway' ? ['206', '206'] : ['307', '200'];
    expect([await ask(), await ask(), await funds()]).toEqual([...expected, '7.5']);
  });

  test("the customer confirms the document's price, and gets no byte before", async () => {
    const { url, token, funds } = await open(way, { session: { confirmAbove: '2' } });
    const headers = browser(token, 'same-origin');
    const asked = await visit(url, { headers });
    expect([asked.summary, asked.text.includes('secret'), await funds()]).toEqual([
      '402',
      false,
      '10',
    ]);
    expect(asked.headers['set-cookie']).toBeUndefined();
    expect(asked.text).toContain('Pay 2.50 USD');
    expect([(await visit(linkIn(asked), { headers })).summary, await funds()]).toEqual([
      '200',
      '7.5',
    ]);
  });

  test("a preview shows the document's price first, and sells what the server's own would bar", async () => {
    const stranger = await open(way, { previewsFor: 'anyone' });
    const { text } = await visit(stranger.url, { headers: browser() });
    expect([text.includes('2.00 USD'), text.includes('secret')]).toEqual([true, false]);

    const { url, token, funds } = await open(way, { price: '50', previewsFor: 'customers' });
    expect([(await visit(url, { token })).summary, await funds()]).toEqual(['200', '7.5']);
  });

  test('an expired copy leads to the original, and a false identifier to nothing', async () => {
    const expired = await open(way);
    expired.farthing.advance(1800);
    expect([
      await visit(expired.url, { token: expired.token }),
      await expired.funds(),
    ]).toMatchObject([{ summary: '303', headers: { location: ORIGINAL }, text: '' }, '10']);

    const { url, token, copy, funds } = await open(way);
    copy.text = pageWith('fdi1.e30.0');
    expect((await visit(url, { token })).summary).toBe('502 terms_not_applied');
    await eventually(async () => expect(await funds()).toBe('10'));
  });

  test("each body is read anew, and buying the server's own page does not buy a document", async () => {
    const { north, url, token, login, copy, funds } = await open(way);
    const document = copy.text;
    copy.text = '<p>Our own page';
    await visit(url, { token });
    copy.text = document;
    await visit(url, { token });
    expect(await funds()).toBe('6.5');

    copy.text = '<p>Our own page';
    const other = await login({ user: 'bob', credit: '10' });
    await visit(url, { token: other.token });
    expect(await north.get(`/v1/sessions/${other.id}`)).toMatchObject({ spent: '1.000000' });
  });
});
