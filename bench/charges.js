// The real server under load over loopback, with its baselines in the same run.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadFor } from './load.js';
import { catchUp, CUSTOMERS, foundMarket, SELLERS } from './market.js';
import { postgresRate } from './postgres.js';
import { MACHINE, scratchFolder, serve, startServer } from './process.js';

const SECONDS = Number(process.env.BENCH_SECONDS ?? 10);
const WARM_UP_SECONDS = 2;
const BATCH = 100;

/** Each load gets a new ledger, so that none pays for the history of another. */
async function measure(requestOf) {
  const data = scratchFolder();
  const server = await serve(data);
  const market = await foundMarket(server.url);
  const warmUp = await loadFor(WARM_UP_SECONDS, server.url, () => requestOf(market));
  await catchUp(server.url);
  const result = await loadFor(SECONDS, server.url, () => requestOf(market));
  const lagSeconds = await catchUp(server.url);
  await server.stop();
  const bytesEach = (file) =>
    readdirSync(data)
      .filter((name) => name.startsWith(file))
      .reduce((sum, name) => sum + statSync(join(data, name)).size, 0) /
    (warmUp.count + result.count);
  return {
    ...result,
    lagSeconds,
    market,
    logBytes: bytesEach('events'),
    readBytes: bytesEach('read-models'),
  };
}

const single = await measure((market) => market.charge());
const emptyServer = await startServer(['bench/empty-route.js']);
await loadFor(WARM_UP_SECONDS, emptyServer.url, single.market.charge);
const empty = await loadFor(SECONDS, emptyServer.url, single.market.charge);
await emptyServer.stop();
const postgres = postgresRate({ customers: CUSTOMERS, sellers: SELLERS, seconds: SECONDS });
const validations = await measure((market) => market.validation());
const batches = await measure((market) => market.batch(BATCH));
const oneSeller = await measure((market) => market.charge({ oneSeller: true }));
const oneCustomer = await measure((market) => market.charge({ oneCustomer: true }));

const times = (value, base, name) => `${(value / base).toFixed(2)} x ${name}`;
const rate = (value) => `${value.toFixed(0)}/s`;
const againstBaselines = ({ rate: value, p99 }) =>
  [
    rate(value),
    times(value, empty.rate, 'the empty route'),
    `p99 ${times(p99, empty.p99, 'its p99')}`,
    ...(postgres ? [times(value, postgres, 'Postgres')] : []),
  ].join(', ');

console.log(`${MACHINE}; ${SECONDS} s for each load
The empty route: ${rate(empty.rate)}, p99 ${empty.p99.toFixed(1)} ms
Postgres: ${postgres ? rate(postgres) : "skipped, since Debian's postgresql is not installed"}
Single charges: ${againstBaselines(single)}
Validations: ${againstBaselines(validations)}
Charges in batches of ${BATCH}: ${rate(batches.rate * BATCH)}, ${times(batches.rate * BATCH, empty.rate, 'the empty route')}
All on one seller: ${times(oneSeller.rate, single.rate, 'the spread load')}
All on one customer: ${times(oneCustomer.rate, single.rate, 'the spread load')}
Projections caught up ${single.lagSeconds.toFixed(2)} s after the single charges
Bytes for each charge: ${single.logBytes.toFixed(0)} in the log, ${single.readBytes.toFixed(0)} in the read models`);
