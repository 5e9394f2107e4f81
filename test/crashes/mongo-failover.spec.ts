import { eventually, temporaryFolder } from '#testing';
import { serve, succeed } from '../harness/cli.js';
import { newLedgerEnvironment } from '../harness/farthing.js';
import { mongodProgram } from '../harness/mongod.js';
import { Load } from './load.js';
import { startReplicaSet } from './replica-set.js';
import { resolveUnknown, verdict } from './verdict.js';

const DATABASE = 'ledger';
const PATIENCE_MS = 120_000;

/** Each takes a primary away, and gives the way to bring it back. */
const FAULTS = [
  async (primary) => (await primary.kill(), primary.start),
  // It wakes believing that it still leads, with requests in its sockets that were given up long ago.
  async (primary) => (primary.signal('SIGSTOP'), () => primary.signal('SIGCONT')),
];

test(
  "MongoDB's primary is killed and frozen under load, and nothing is lost or doubled",
  async () => {
    const set = await startReplicaSet(mongodProgram(), DATABASE);
    const ledger = {
      data: temporaryFolder(),
      settings: { ...newLedgerEnvironment({}), FARTHING_MONGODB_URL: set.url },
    };
    const node = await serve(ledger.data, ledger.settings);
    await eventually(() => node.as().get('/health/ready'), PATIENCE_MS);
    const load = await Load.start(() => node.url);

    for (const fault of FAULTS) {
      await load.during(async () => {
        await load.acknowledges(300);
        const primary = await set.primary();
        const bringBack = await fault(primary);
        await set.primary({ except: primary });
        await load.acknowledges(200);
        await bringBack();
        await load.acknowledges(200);
      });
      await resolveUnknown(load, ledger);
      await load.insertCards();
    }

    // A rebuild renames collections, which takes more rights than all else does.
    await succeed(['rebuild', 'balances', '--data', ledger.data], ledger.settings);
    await verdict(load, ledger);
    expect(Object.keys(load.failures).filter((failure) => !failure.startsWith('503'))).toEqual([]);
  },
  5 * PATIENCE_MS,
);
