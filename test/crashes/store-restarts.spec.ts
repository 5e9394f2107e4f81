import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { eventually, temporaryFolder } from '#testing';
import { serve } from '../harness/cli.js';
import { cleanUp, newLedgerEnvironment } from '../harness/farthing.js';
import { freePort } from '../harness/free-port.js';
import { Load } from './load.js';
import { resolveUnknown, verdict } from './verdict.js';

const COMMAND = process.env.FARTHING_TEST_EVENTSTORE_COMMAND;
const RESTARTS = Number(process.env.FARTHING_TEST_RESTARTS ?? 2);
const START_MS = 180_000;

function startEventStore(port, folder) {
  // With `exec`, a signal reaches the server and not a shell in between.
  const child = spawn('sh', ['-c', `exec ${COMMAND} "$@"`, 'sh', String(port), folder], {
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  const stop = (signal) => (child.kill(signal), exited);
  cleanUp(() => stop('SIGKILL'));
  return { stop };
}

const ready = (node) => eventually(() => node.as().get('/health/ready'), START_MS);

(COMMAND ? test : test.skip)(
  'EventStoreDB is killed and stopped under load, and two nodes lose nothing and double nothing' +
    (COMMAND ? '' : ' (skipped: FARTHING_TEST_EVENTSTORE_COMMAND is not set)'),
  async () => {
    const [port, folder] = [await freePort(), temporaryFolder()];
    let eventStore = startEventStore(port, folder);
    const ledger = {
      data: temporaryFolder(),
      settings: newLedgerEnvironment({
        FARTHING_EVENTSTORE_URL: `esdb://127.0.0.1:${port}?tls=false`,
        FARTHING_MONGODB_URL: process.env.FARTHING_MONGODB_URL,
      }),
    };
    const nodes = await Promise.all([1, 2].map(() => serve(ledger.data, ledger.settings)));
    await Promise.all(nodes.map(ready));
    let turns = 0;
    const load = await Load.start(() => nodes[turns % 2].url);
    const alternating = setInterval(() => turns++, 5);
    cleanUp(() => clearInterval(alternating));

    for (let restart = 0; restart < RESTARTS; restart++) {
      const signal = restart % 2 ? 'SIGTERM' : 'SIGKILL';
      await load.during(async () => {
        await load.acknowledges(500);
        await eventStore.stop(signal);
        await load.meets('503 store_unavailable', 20);
        eventStore = startEventStore(port, folder);
        await Promise.all(nodes.map(ready));
        await load.acknowledges(200);
      });
      const { unknown, written } = await resolveUnknown(load, ledger);
      console.log(
        `${signal}: ${unknown} commands were left unknown, of which ${written} had been carried out.`,
      );
      await load.insertCards();
    }

    await verdict(load, ledger);
    expect(Object.keys(load.failures).filter((failure) => !failure.startsWith('503'))).toEqual([]);
  },
  (RESTARTS + 2) * START_MS,
);
