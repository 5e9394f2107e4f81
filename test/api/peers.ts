import { generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { FarthingClient } from '#sdk/client';
import { eventually } from '#testing';
import { cleanUp, Farthing } from '../harness/farthing.js';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A proxy before a house. Its `mode` is `up`, `cut`, `silent`, or `deaf`, which loses each answer. */
async function startWire(farthing) {
  const wire = { mode: 'up', messages: [], alter: (text) => text };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { mode } = wire;
    const message = { url: request.url, headers: request.headers, body, waiting: true };
    wire.messages.push(message);
    response.on('close', () => (message.waiting = false));
    if (mode === 'cut') return response.destroy();
    if (mode === 'silent') return undefined;
    const options = { method: 'POST', headers: request.headers, agent: false };
    const onward = forward(farthing.server.url + request.url, options, async (answer) => {
      const text = wire.alter(Buffer.concat(await answer.toArray()).toString());
      if (mode === 'deaf') response.destroy();
      else response.writeHead(answer.statusCode, answer.headers).end(text);
    });
    return onward.on('error', () => response.destroy()).end(body);
  });
  return Object.assign(wire, { url: await listening(server) });
}

/** A house that signs whatever its `answers` give for each topic. Its `token` leads to it. */
export async function startMockHouse(id) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const installation = randomBytes(8).toString('hex');
  const answers = { entries: () => ({ content: { entries: [] } }) };
  const server = createServer(async (request, response) => {
    const { content } = JSON.parse(Buffer.concat(await request.toArray()));
    const text = JSON.stringify(answers[request.url.split('/').at(-1)](content));
    const signed = ['farthing peers', 'answer', request.headers['farthing-signature'], text];
    const signature = sign(null, Buffer.from(signed.join('\n')), privateKey).toString('hex');
    response.writeHead(200, { 'farthing-signature': signature }).end(text);
  });
  return {
    id,
    name: id,
    url: await listening(server),
    key: publicKey.export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex'),
    installation,
    token: Buffer.from(`01${installation}`, 'hex').toString('base64url'),
    answers,
  };
}

/** A ledger with its members, as `{ id: roles }`, that is reached through a wire of its own. */
export async function startHouse(id, members, tariff) {
  const farthing = await Farthing.start({
    FARTHING_GATEWAY_ALLOW: '127.0.0.1',
    FARTHING_LOG_LEVEL: 'warn',
  });
  const { operator } = farthing;
  const admit = async (member, roles) =>
    farthing.as((await operator.post('/v1/members', { id: member, name: member, roles })).apiKey);
  const house = { id, farthing, operator, admit, wire: await startWire(farthing) };
  for (const [member, roles] of Object.entries(members)) house[member] = await admit(member, roles);
  if (tariff) await operator.put('/v1/tariffs/USD', tariff);
  house.peers = () =>
    new FarthingClient({ url: farthing.server.url, key: operator.key, retries: 0 }).peers;
  return Object.assign(house, await house.peers().getOwnHouse(), { url: house.wire.url, name: id });
}

export async function join(root, ...houses) {
  for (const house of houses) await root.peers().admitHouse(house.id, house);
  for (const house of houses) await house.peers().setRoot(root);
  for (const house of houses) await house.peers().syncDirectory();
}

/** `east` is the root, and has the home `north`. `west` has the seller `gazette`. Their tariffs differ. */
export async function startPeers() {
  const [east, west] = await Promise.all([
    startHouse(
      'east',
      { north: ['home'], atlas: ['seller'] },
      { sellerFee: '0.5', homeFee: '0.01', valueClasses: { page: '9' } },
    ),
    startHouse(
      'west',
      { south: ['home'], gazette: ['seller'] },
      { sellerFee: '0.035', homeFee: '0.5', valueClasses: { page: '0.10' } },
    ),
  ]);
  await join(east, east, west);
  for (const home of [east.north, west.south])
    await home.put('/v1/service-classes/basic', {
      currency: 'USD',
      markup: '1.25',
      sessionSeconds: 3600,
    });
  return {
    east,
    west,
    login: (more, home = east.north) =>
      home.post('/v1/sessions', { user: 'ann', serviceClass: 'basic', ...more }),
    buy: ({ token }, more = { valueClass: 'page' }, key = undefined, seller = west.gazette) =>
      seller.post('/v1/charges', { token, resource: '/story', ...more }, key),
    agreed: (matched) =>
      eventually(async () =>
        expect(await west.peers().reconcile('east')).toMatchObject({ agree: true, matched }),
      ),
  };
}

export async function statementsOf({ operator }) {
  const { id } = await operator.post('/v1/settlements', {});
  const { statements } = await operator.get(`/v1/settlements/${id}`);
  return Object.fromEntries(
    statements.map(({ member, sales, purchases, fees }) => [
      member,
      [sales, purchases, fees].map(Number),
    ]),
  );
}
