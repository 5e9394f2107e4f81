import { watch } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, temporaryFolder } from '#testing';
import { launch, serve } from '../harness/cli.js';
import { newLedgerEnvironment } from '../harness/farthing.js';
import { diceFor, SEED } from './dice.js';
import { Load } from './load.js';
import { KINDS } from './requests.js';
import { resolveUnknown, verdict } from './verdict.js';

const KILLS = Number(process.env.FARTHING_TEST_KILLS ?? 3);
/** Unknown commands wait through up to this many kills before they are sent again. */
const ROUND = 10;
const MOMENTS = ['busy', 'starting', 'recovering', 'busy', 'busy'];

test(
  `${KILLS} kills under load lose nothing and double nothing (seed ${SEED})`,
  async () => {
    const ledger = { data: temporaryFolder(), settings: newLedgerEnvironment() };
    const { below } = diceFor('kills');
    let node = await serve(ledger.data, ledger.settings);
    const load = await Load.start(() => node.url);

    async function killWhen(moment) {
      node ??= await serve(ledger.data, ledger.settings);
      await load.during(async () => {
        await moment();
        node.child.kill('SIGKILL');
      });
      // With a status, it would have ended by itself.
      expect(await node.exited).toMatchObject({ status: null, stderr: '' });
      node = undefined;
    }
    const kills = {
      busy: () => killWhen(() => load.acknowledges(100 + below(300))),
      // Once it has the dead node's lease, it finishes that one's transfers and projections.
      recovering: () => killWhen(() => holdsLease(node).then(() => sleep(below(300)))),
      starting: () => killAsItOpens(ledger, below(80)),
    };

    const resolved = [];
    for (let kill = 1; kill <= KILLS; kill++) {
      await kills[MOMENTS[(kill - 1) % MOMENTS.length]]();
      if (kill % ROUND > 0 && kill < KILLS) continue;
      node = await serve(ledger.data, ledger.settings);
      resolved.push(await (kill < KILLS ? resolveUnknown : verdict)(load, ledger));
      await load.insertCards();
    }

    const sum = (field) => resolved.reduce((total, round) => total + round[field], 0);
    expect(sum('unknown')).toBeGreaterThan(0);
    expect(new Set(load.requests.map(({ kind }) => kind))).toEqual(new Set(KINDS));
    if (process.env.FARTHING_TEST_KILLS) {
      console.log(
        `${KILLS} kills, ${load.acknowledged} commands. ${sum('unknown')} were left unknown, ` +
          `of which ${sum('written')} had been carried out.`,
      );
    }
  },
  240_000 + KILLS * 60_000,
);

const holdsLease = (node) =>
  eventually(async () =>
    expect(await node.as().get('/metrics')).toContain('farthing_lease_held 1'),
  );

/** Most of a start is spent loading code, so the delay counts from its first touch of a store's file. */
async function killAsItOpens({ data, settings }, delayMs) {
  const watcher = watch(data);
  const node = launch(['serve', '--data', data, '--port', '0'], settings);
  await Promise.race([
    new Promise((resolve) => {
      watcher.once('change', resolve);
      // With both stores on servers there is no such file.
      node.child.stdout.once('data', resolve);
    }),
    node.exited,
  ]);
  watcher.close();
  await sleep(delayMs);
  expect(await node.stop('SIGKILL')).toMatchObject({ status: null, stderr: '' });
}
