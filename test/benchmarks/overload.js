// The real server at its limit of requests under way, and then at many times that, in one run.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { foundMarket } from './market.js';
import { MACHINE, scratchFolder, serve } from './process.js';

const SECONDS = Number(process.env.BENCH_SECONDS ?? 10);
const LIMIT = Number(process.env.BENCH_LIMIT ?? 2048);
const TIMES = 4;
/** This many batches of 100 fit into the room for bodies. */
const BATCHES = 320;
const PROBE_MS = 100;

/** A connection that gives the status and the time of each request. */
async function open(url) {
  const { hostname, port } = new URL(url);
  const socket = connect(port, hostname).setNoDelay().setEncoding('latin1');
  await once(socket, 'connect');
  let [received, answer] = ['', undefined];
  socket.on('data', (text) => {
    received += text;
    const bodyAt = received.indexOf('\r\n\r\n') + 4;
    if (bodyAt < 4 || received.length < bodyAt + Number(/content-length: (\d+)/i.exec(received)[1]))
      return;
    answer(received);
    received = '';
  });
  socket.on('end', () => socket.destroy(new Error(`The server hung up: ${received}`)));
  return {
    close: () => socket.destroy(),
    async send(request) {
      const sentAt = performance.now();
      socket.write(request, 'latin1');
      const reply = await new Promise((resolve) => (answer = resolve));
      const status = Number(reply.slice(9, 12));
      const retryAfter = /retry-after: (\d+)/i.exec(reply)?.[1];
      if (status >= 300 && !retryAfter) throw new Error(reply);
      return { refused: status >= 300, retryAfter, ms: performance.now() - sentAt, reply };
    },
  };
}

/** Each caller keeps one request under way, and waits as long as a refusal tells it to. */
async function measure(callers, requestOf) {
  const server = await serve(scratchFolder(), { FARTHING_MAX_REQUESTS: String(LIMIT) });
  const market = await foundMarket(server.url);
  const connections = [];
  while (connections.length < callers) connections.push(await open(server.url));
  const prober = await open(server.url);
  const [served, refused, probes] = [[], [], []];
  let charges = 0;
  const startedAt = performance.now();
  const going = () => performance.now() < startedAt + SECONDS * 1000;

  async function call(connection, index) {
    // Independent callers do not all start in the same millisecond.
    await sleep((1000 * index) / callers);
    while (going()) {
      const answer = await connection.send(requestOf(market));
      (answer.refused ? refused : served).push(answer.ms);
      charges += answer.reply.split('"wholesale"').length - 1;
      if (answer.refused) await sleep(answer.retryAfter * 1000);
    }
    connection.close();
  }
  async function probe() {
    for (; going(); await sleep(PROBE_MS)) {
      const answer = await prober.send('GET /health/ready HTTP/1.1\r\nHost: bench\r\n\r\n');
      if (answer.refused) throw new Error(answer.reply);
      probes.push(answer.ms);
    }
    prober.close();
  }
  await Promise.all([...connections.map(call), probe()]);
  const rate = charges / ((performance.now() - startedAt) / 1000);
  const peakMib = server.memoryMib('VmHWM');
  await server.stop();
  return { callers, served, refused, probes, rate, peakMib };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
const times = (value, base) => `${(value / base).toFixed(2)} x`;

async function compare(title, callers, requestOf) {
  const atLimit = await measure(callers, requestOf);
  const beyond = await measure(callers * TIMES, requestOf);
  const normalMs = median(atLimit.served);
  const latency = (values) =>
    `${median(values).toFixed(0)} ms, ${times(median(values), normalMs)} an answer at the limit`;
  console.log(`${title}
  At the limit, ${atLimit.callers} callers: ${atLimit.rate.toFixed(0)} charges/s, ${normalMs.toFixed(0)} ms, ${atLimit.refused.length} refused, ${atLimit.peakMib.toFixed(0)} MiB
  Beyond it, ${beyond.callers} callers: ${beyond.served.length} served and ${beyond.refused.length} refused
  A refusal: ${latency(beyond.refused)}
  An answer: ${latency(beyond.served)}
  A probe: ${latency(beyond.probes)}
  Charges a second: ${times(beyond.rate, atLimit.rate)}
  Peak memory: ${beyond.peakMib.toFixed(0)} MiB, ${times(beyond.peakMib, atLimit.peakMib)}`);
}

console.log(`${MACHINE}; ${SECONDS} s for each load; times are medians`);
await compare('Single charges', LIMIT, (market) => market.charge());
await compare('Batches of 100', BATCHES, (market) => market.batch(100));
