// Downloads 1 GiB straight from an origin and through the gateway, and watches the server's memory.
// It reads /proc, so it needs Linux.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { FarthingClient } from 'farthing/client';
import { MACHINE, OPERATOR_KEY, scratchFolder, serve } from './process.js';

const MIB = 1024 * 1024;
const SIZE_MIB = 1024;
const LIMIT_MIB = 64;

const block = randomBytes(MIB);
const origin = createServer((request, response) => {
  const blocks = Number(request.url.slice(1));
  response.setHeader('Content-Length', blocks * MIB);
  Readable.from(Array(blocks).fill(block)).pipe(response);
}).listen(0, '127.0.0.1');
await once(origin, 'listening');
const originUrl = `http://127.0.0.1:${origin.address().port}`;

/** Mebibytes a second. A slow reader stops for a while now and then, as a poor line does. */
async function download(url, headers, { slow = false } = {}) {
  const startedAt = performance.now();
  const [reply] = await once(get(url, { headers }), 'response');
  if (reply.statusCode !== 200) throw new Error(`The download got ${reply.statusCode}`);
  let bytes = 0;
  let pauseAt = 0;
  for await (const chunk of reply) {
    bytes += chunk.length;
    if (slow && bytes > pauseAt) {
      pauseAt += 256 * MIB;
      await sleep(2000);
    }
  }
  return bytes / MIB / ((performance.now() - startedAt) / 1000);
}

const server = await serve(scratchFolder(), { FARTHING_GATEWAY_ALLOW: new URL(originUrl).host });
const { url, memoryMib } = server;

try {
  const operator = new FarthingClient({ url, key: OPERATOR_KEY });
  const { apiKey } = await operator.admitMember({
    id: 'mill',
    name: 'Mill',
    roles: ['home', 'seller'],
  });
  await operator.setTariff('USD', { sellerFee: '0', homeFee: '0', valueClasses: {} });
  const mill = new FarthingClient({ url, key: apiKey });
  await mill.setServiceClass('basic', { currency: 'USD', markup: '1', sessionSeconds: 3600 });
  const { token } = await mill.startSession({ user: 'reader', serviceClass: 'basic' });
  const { link } = await mill.registerContent({
    url: `${originUrl}/`,
    prefix: true,
    price: '1',
    currency: 'USD',
  });
  const headers = { authorization: `Bearer ${token}` };

  // One small purchase first, so that loading code is not counted.
  await download(`${link}1`, headers);
  const direct = await download(`${originUrl}/${SIZE_MIB}`);
  const before = memoryMib('VmRSS');
  // This resets the kernel's record of the process's peak.
  writeFileSync(`/proc/${server.pid}/clear_refs`, '5');
  const relayed = await download(link + SIZE_MIB, headers);
  await download(link + SIZE_MIB, headers, { slow: true });
  const added = memoryMib('VmHWM') - before;

  console.log(MACHINE);
  console.log(
    `Speed: ${relayed.toFixed(0)} MiB/s, ${(relayed / direct).toFixed(2)} x the origin's own`,
  );
  console.log(
    `Peak memory added: ${added.toFixed(1)} MiB, ${(added / SIZE_MIB).toFixed(3)} x the download (limit ${LIMIT_MIB} MiB)`,
  );
  process.exitCode = added < LIMIT_MIB ? 0 : 1;
} finally {
  await server.stop();
  origin.close();
}
