import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { cleanUp, startNetwork } from '../harness/farthing.js';

/** Serves on loopback until the test ends. */
export async function listen(handler, host = '127.0.0.1') {
  const server = createServer(handler).listen(0, host);
  await once(server, 'listening');
  cleanUp(() => {
    server.closeAllConnections();
    return once(server.close(), 'close');
  });
  return `http://${host}:${server.address().port}`;
}

/** One request, with no header but those given, and the path exactly as spelled. `leaveAfter` hangs up at so many bytes. */
export function visit(url, { token, headers, method, body, leaveAfter = Infinity } = {}) {
  const [, origin, path] = /^(http:\/\/[^/]+)(.*)$/.exec(url);
  return new Promise((resolve, reject) => {
    const all = { ...(token && { authorization: `Bearer ${token}` }), ...headers };
    const sending = request(origin, { path, method, headers: all, agent: false }, (reply) => {
      let text = '';
      reply.setEncoding('utf8').on('error', () => undefined);
      reply.on('data', (chunk) => (text += chunk).length >= leaveAfter && sending.destroy());
      reply.on('close', () => {
        const code =
          reply.headers['content-type']?.includes('problem') && text
            ? JSON.parse(text).code
            : undefined;
        const summary = [reply.statusCode, code, !reply.complete && 'cut']
          .filter(Boolean)
          .join(' ');
        resolve({ summary, headers: reply.headers, text });
      });
    });
    sending.on('error', reject).end(body);
  });
}

/** The headers of a browser that goes to a page with the token in its cookie. */
export const browser = (token, site, more) => ({
  accept: 'text/html,*/*',
  'user-agent': 'Mozilla/5.0',
  ...(token && { cookie: `other=1; farthing_token=${token}` }),
  ...(site && { 'sec-fetch-site': site }),
  ...more,
});

export const linkIn = ({ text }) =>
  /class="main" href="([^"]+)"/.exec(text)[1].replaceAll('&amp;', '&');

/** The small network, a customer with 10.00 prepaid, and an origin that the gateway may call. */
export async function startShop(
  handler = (_, response) => response.end('the story'),
  settings = {},
) {
  const seen = [];
  const origin = await listen((incoming, response) => {
    seen.push(incoming);
    handler(incoming, response);
  });
  const network = await startNetwork({ FARTHING_GATEWAY_ALLOW: new URL(origin).host, ...settings });
  const { north, gazette } = network;
  const { id: account } = await north.post('/v1/accounts', {
    user: 'ann',
    currency: 'USD',
    prepaid: true,
  });
  await north.post(`/v1/accounts/${account}/top-ups`, { amount: '10', reference: 'r' });
  return {
    ...network,
    origin,
    seen,
    ...(await network.login()),
    register: (more = {}, seller = gazette) =>
      seller.post('/v1/contents', {
        url: `${origin}${more.path ?? '/story'}`,
        ...(more.access ? {} : { price: '0.80', currency: 'USD' }),
        ...more,
        path: undefined,
      }),
    /** What is available to the customer, and in brackets what is held. */
    async funds() {
      const { available, held } = await north.get(`/v1/accounts/${account}`);
      return `${Number(available)}${held === '0.000000' ? '' : ` (${Number(held)})`}`;
    },
  };
}
