// A ledger, and then one of ten times its length: what should grow with the log, and what should not.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FarthingClient } from 'farthing/client';
import { LOG_START, SqliteEventStore } from '#stores/events';
import { load } from './load.js';
import { catchUp, foundMarket } from './market.js';
import { times } from './measure.js';
import { MACHINE, OPERATOR_KEY, run, scratchFolder, serve } from './process.js';

const EVENTS = Number(process.env.BENCH_EVENTS ?? 1_000_000);
const BATCH = 100;
const SAMPLES = 300;

async function timed(work) {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}

/** The first half of the items only warms up the code. */
async function medianTime(items, work) {
  const seconds = [];
  for (const item of items) seconds.push(await timed(() => work(item)));
  const kept = seconds.slice(seconds.length / 2).sort((a, b) => a - b);
  return kept[Math.floor(kept.length / 2)];
}

/** About so many events, of which all but the first 2,000 are charges. */
async function write(data, events) {
  const server = await serve(data, {}, '--no-worker');
  const market = await foundMarket(server.url);
  let left = (events - 2 * market.sessions.length) / BATCH;
  await load(server.url, () => left-- > 0 && market.batch(BATCH));
  await server.stop();
  return market;
}

async function readRaw(data) {
  const store = new SqliteEventStore(join(data, 'events.db'));
  for (let after = LOG_START, head = await store.head(); after < head;)
    after = (await store.readAll(after, 1000)).end;
  await store.close();
}

async function useAsClients(data, { homeKey, sellerKey, sessions }) {
  // The rebuild has discarded the snapshots, and a ledger in use has them.
  let server = await serve(data);
  let home = new FarthingClient({ url: server.url, key: homeKey });
  for (const { account } of sessions) await home.getAccount(account);
  await catchUp(server.url);
  const loadingMib = server.memoryMib('VmHWM');
  await server.stop();

  const startUp = await timed(async () => (server = await serve(data)));
  const { url } = server;
  const [seller, operator] = [sellerKey, OPERATOR_KEY].map(
    (key) => new FarthingClient({ url, key }),
  );
  home = new FarthingClient({ url, key: homeKey });
  const some = sessions.slice(0, 2 * SAMPLES);
  const coldCharge = await medianTime(some, ({ token }) =>
    seller.charge({ token, resource: '/story/0', valueClass: 'page' }),
  );
  await catchUp(url);
  const page = await medianTime(some, ({ account }) => home.listPurchases(account, { limit: 50 }));
  const settlement = await timed(async () => {
    // The client would give up waiting, and send it again.
    const headers = { authorization: `Bearer ${OPERATOR_KEY}` };
    const reply = await fetch(`${url}/v1/settlements`, { method: 'POST', headers });
    await operator.getSettlement((await reply.json()).id);
  });
  const serverMib = Math.max(loadingMib, server.memoryMib('VmHWM'));
  await server.stop();
  return { startUp, coldCharge, page, settlement, serverMib };
}

async function figuresOf(events) {
  const data = scratchFolder();
  const market = await write(data, events);
  await readRaw(data);
  const raw = await timed(() => readRaw(data));
  const rebuild = await run('rebuild', '--discard', '--data', data);
  const audit = await run('audit', '--data', data);
  const used = await useAsClients(data, market);
  rmSync(data, { recursive: true });
  return { events, raw, rebuild, audit, ...used };
}

/** What a command takes on an empty ledger is no part of its rate. */
async function overheads() {
  const data = scratchFolder();
  await (await serve(data)).stop();
  const rebuild = await run('rebuild', '--discard', '--data', data);
  return { rebuild: rebuild.seconds, audit: (await run('audit', '--data', data)).seconds };
}

const fixed = await overheads();
const ledgers = [await figuresOf(EVENTS / 10), await figuresOf(EVENTS)];
const [small, large] = ledgers;
const net = (name) => (ledger) => ledger[name].seconds - fixed[name];

function compare(name, secondsOf) {
  const shown = ledgers.map(secondsOf).map((seconds) => `${Number(seconds.toPrecision(3))} s`);
  console.log(
    `${name}: ${shown.join(' and ')}, ${times(secondsOf(large), secondsOf(small), 'the time')}`,
  );
}

console.log(`${MACHINE}; ${small.events} and ${large.events} events`);
compare('Reading the raw log', ({ raw }) => raw);
for (const [title, name] of [
  ['Rebuild', 'rebuild'],
  ['Audit', 'audit'],
]) {
  compare(title, net(name));
  const rates = ledgers.map((ledger) => `1/${(net(name)(ledger) / ledger.raw).toFixed(0)}`);
  console.log(`  at ${rates.join(' and ')} of the rate of reading the raw log`);
}
compare('Settlement', ({ settlement }) => settlement);
compare('Start-up', ({ startUp }) => startUp);
compare('A page of a list', ({ page }) => page);
compare("A cold account's first charge", ({ coldCharge }) => coldCharge);
for (const { events, rebuild, audit, serverMib } of ledgers) {
  const [rebuilding, auditing, serving] = [rebuild.peakMib, audit.peakMib, serverMib].map(
    Math.round,
  );
  console.log(
    `Peak MiB at ${events} events: rebuild ${rebuilding}, audit ${auditing}, server ${serving}`,
  );
}
