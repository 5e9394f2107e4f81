// Single charges on a real EventStoreDB, against bare appends of the same events through its own client.
import { randomUUID } from 'node:crypto';
import { EventStoreDBClient, jsonEvent } from '@eventstore/db-client';
import { KeyRing } from '#stores/keys';
import { CONNECTIONS } from './load.js';
import { CUSTOMERS } from './market.js';
import { measure, perSecond, SECONDS, times, WARM_UP_SECONDS } from './measure.js';
import { MACHINE } from './process.js';

const url = process.env.FARTHING_EVENTSTORE_URL;
if (!url) {
  console.log('EventStoreDB: skipped, since FARTHING_EVENTSTORE_URL names no server to write to');
  process.exit();
}

const namespace = `bench_${Date.now()}`;
const charges = await measure((market) => market.charge(), {
  FARTHING_EVENTSTORE_URL: url,
  FARTHING_EVENTSTORE_NAMESPACE: namespace,
  FARTHING_KEY_RING: KeyRing.generate(),
});

const client = EventStoreDBClient.connectionString(url);
const stream = `${namespace}.account-${charges.market.sessions[0].account}`;
let charged;
for await (const { event } of client.readStream(stream)) charged = event;
if (charged.type !== 'Charged') throw new Error(`${stream} does not end with a charge`);

/** Each idle stream in turn, at its expected revision. Without credentials, the client shares one `batchAppend` call. */
const idle = Array.from({ length: CUSTOMERS }, () => ({
  name: `${namespace}_bare.account-${randomUUID()}`,
  expectedRevision: 'no_stream',
}));

async function appendFor(seconds) {
  const { type, data, metadata } = charged;
  const startedAt = performance.now();
  let count = 0;
  async function appender() {
    for (; performance.now() < startedAt + seconds * 1000; count++) {
      const { name, expectedRevision } = idle.shift();
      const event = jsonEvent({ type, data, metadata });
      const result = await client.appendToStream(name, event, { expectedRevision });
      idle.push({ name, expectedRevision: result.nextExpectedRevision });
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, appender));
  return (1000 * count) / (performance.now() - startedAt);
}

await appendFor(WARM_UP_SECONDS);
const bare = await appendFor(SECONDS);
await client.dispose();

console.log(`${MACHINE}; ${SECONDS} s for each load
Bare appends: ${perSecond(bare)}
Single charges on EventStoreDB: ${perSecond(charges.rate)}, ${times(charges.rate, bare, 'the bare appends')}
Projections caught up ${charges.lagSeconds.toFixed(2)} s after them`);
process.exit();
