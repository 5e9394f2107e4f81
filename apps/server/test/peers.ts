import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { FarthingClient } from '#client';
import { cleanUp, Farthing } from './harness.js';

/** A proxy before a house. Its `mode` is `up`, `cut`, `silent`, or `deaf`, which loses each answer. */
async function startWire(farthing) {
  const wire = { mode: 'up', messages: [], alter: (text) => text };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    const { mode } = wire;
    wire.messages.push({ url: request.url, headers: request.headers, body });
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
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => server.close().closeAllConnections());
  return Object.assign(wire, { url: `http://127.0.0.1:${server.address().port}` });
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
