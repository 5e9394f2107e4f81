import { discardReadStore } from '#kernel/projections';
import { PROJECTIONS } from '#server';
import { Webhook } from 'standardwebhooks';
import { FarthingClient } from '#sdk/client';
import { eventually } from '#testing';
import { startNetwork } from '../harness/farthing.js';
import { listen } from './origin.js';

/** `client.webhooks` with a member's key. Its address follows the server across restarts. */
export const webhooksOf = (farthing, { key }, node) =>
  new FarthingClient({
    url: 'http://127.0.0.1',
    key,
    retries: 0,
    fetch: (url, request) =>
      fetch(url.replace('http://127.0.0.1', (node ?? farthing.server).url), request),
  }).webhooks;

/** A member's own server. `answer` gives a status, or nothing where it sees to the response itself. */
export async function startReceiver(answer = () => 204) {
  const receiver = {
    answer,
    requests: [],
    /** The resources of the charges that have come, in the order of the alphabet. */
    resources: () => receiver.requests.map(({ event }) => event.data.resource).sort(),
    until: (count) =>
      eventually(() => {
        expect(receiver.requests.length).toBeGreaterThanOrEqual(count);
        return receiver.requests;
      }),
  };
  receiver.url = await listen(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const event = JSON.parse(body);
    receiver.requests.push({ path: request.url, headers: request.headers, body, event });
    const status = receiver.answer(event, response);
    if (status) response.writeHead(status).end();
  });
  return receiver;
}

/** Verifies with the published package, which compares the timestamp with the system's clock. */
export function verify(secret, { body, headers }, now) {
  const systemNow = Date.now;
  Date.now = () => now;
  try {
    return new Webhook(secret).verify(body, headers);
  } finally {
    Date.now = systemNow;
  }
}

/** The small network, in which `gazette` sells and may have webhooks sent to loopback. */
export async function startSeller(settings = {}, options = {}) {
  const network = await startNetwork({ FARTHING_GATEWAY_ALLOW: '127.0.0.1', ...settings }, options);
  const { farthing, gazette, login, buy } = network;
  const session = await login();
  const webhooks = webhooksOf(farthing, gazette);
  return {
    ...network,
    webhooks,
    async sell(...resources) {
      for (const resource of resources) await buy(session, { resource, valueClass: 'page' });
    },
    async subscribe(answer, terms = { types: ['charge.created'] }) {
      const receiver = await startReceiver(answer);
      const endpoint = await webhooks.registerEndpoint({ url: `${receiver.url}/in`, ...terms });
      return Object.assign(receiver, { id: endpoint.id, secret: endpoint.secret });
    },
    /** Waits for the delivery log to read so, with lines such as `delivered 500 204`. */
    logged: ({ id }, lines) =>
      eventually(async () => {
        const { items } = await webhooks.listDeliveries(id, { limit: 1000 });
        const summaries = items.map(({ status, attempts }) =>
          [status, ...attempts.map((each) => each.status ?? each.error)].join(' '),
        );
        expect(summaries).toEqual(lines);
        return items;
      }),
  };
}

/** What was delivered must not be sent again when the read models are made anew. */
export async function expectNoResendAfterDiscard(settings = {}) {
  const DELIVERED = 'delivered 204';
  const { farthing, sell, subscribe, logged } = await startSeller(settings);
  const receiver = await subscribe(({ data }) => (data.resource === '/late' ? 500 : 204));
  await sell('/a', '/b', '/late');
  await logged(receiver, [DELIVERED, DELIVERED, 'pending 500']);

  await farthing.server.close();
  const names = PROJECTIONS.map(({ name }) => name);
  await farthing.withStores(({ readStore }) => discardReadStore(readStore, names));
  receiver.answer = () => 204;
  farthing.advance(5);
  await farthing.restart();
  await sell('/c');

  await logged(receiver, [DELIVERED, DELIVERED, 'delivered 500 204', DELIVERED]);
  expect(receiver.resources()).toEqual(['/a', '/b', '/c', '/late', '/late']);
}
