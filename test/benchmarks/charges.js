// The real server under load over loopback, with its baselines in the same run.
import { loadFor } from './load.js';
import { CUSTOMERS, SELLERS } from './market.js';
import { measure, perSecond, SECONDS, times, WARM_UP_SECONDS } from './measure.js';
import { postgresRate } from './postgres.js';
import { MACHINE, startServer } from './process.js';

const BATCH = 100;

const single = await measure((market) => market.charge());
const emptyServer = await startServer(['test/benchmarks/empty-route.js']);
await loadFor(WARM_UP_SECONDS, emptyServer.url, single.market.charge);
const empty = await loadFor(SECONDS, emptyServer.url, single.market.charge);
await emptyServer.stop();
const postgres = postgresRate({ customers: CUSTOMERS, sellers: SELLERS, seconds: SECONDS });
const validations = await measure((market) => market.validation());
const oneSeller = await measure((market) => market.charge({ oneSeller: true }));
const oneCustomer = await measure((market) => market.charge({ oneCustomer: true }));
const batches = await measure((market) => market.batch(BATCH));

const againstEmpty = (rate) => `${perSecond(rate)}, ${times(rate, empty.rate, 'the empty route')}`;
const againstBaselines = ({ rate, p99 }) =>
  [
    againstEmpty(rate),
    `p99 ${times(p99, empty.p99, 'its p99')}`,
    ...(postgres ? [times(rate, postgres, 'Postgres')] : []),
  ].join(', ');

console.log(`${MACHINE}; ${SECONDS} s for each load
The empty route: ${perSecond(empty.rate)}, p99 ${empty.p99.toFixed(1)} ms
Postgres: ${postgres ? perSecond(postgres) : "skipped, since Debian's postgresql is not installed"}
Single charges: ${againstBaselines(single)}
Validations: ${againstBaselines(validations)}
Charges in batches of ${BATCH}: ${againstEmpty(batches.rate * BATCH)}
  and until the projections have them: ${againstEmpty(batches.projectedRate * BATCH)}
All on one seller: ${times(oneSeller.rate, single.rate, 'the spread load')}
All on one customer: ${times(oneCustomer.rate, single.rate, 'the spread load')}
Projections caught up ${single.lagSeconds.toFixed(2)} s after the single charges
Peak memory: ${single.peakMib.toFixed(0)} MiB under single charges, ${batches.peakMib.toFixed(0)} MiB under batches
Bytes for each charge: ${single.logBytes.toFixed(0)} in the log, ${single.readBytes.toFixed(0)} in the read models`);
