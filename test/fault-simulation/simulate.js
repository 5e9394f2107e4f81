import { LOG_START } from '#stores/events';
import {
  checkBalances,
  checkNothingInTransit,
  checkSales,
  checkTrialBalance,
} from './checks/balances.js';
import { checkAudit, checkReadModels } from './checks/history.js';
import { checkBilling, checkStatements } from './checks/statements.js';
import { Market } from './market.js';
import { BASIC_SCENES, OTHER_SCENES } from './scenes/index.js';
import { Trace } from './trace.js';
import { Dice } from './world/dice.js';
import { FAULT_RATES } from './world/faults.js';
import { makeMischief } from './world/mischief.js';
import { inVirtualTime, jump, sleep } from './world/virtual-time.js';
import { World } from './world/world.js';

/** Every such seed has all features and all faults. The others have some, which lets rare ones meet. */
const EVERYTHING_EVERY = 20;
const OPERATIONS = { some: 35, everything: 120 };
const REPEATS = 8;
const HOUR_MS = 3_600_000;
/** Longer than any background task rests, and than any write takes to land. */
const STILL_MS = 2250;
const LOOK_EVERY_MS = 250;

/** Runs one seed. Gives the digest of all that happened, and the error if a check failed. */
export async function simulate(seed, { applications, tally, print }) {
  const [dice, trace] = [new Dice(seed), new Trace(print)];
  const everything = seed % EVERYTHING_EVERY === 0;
  const choose = (items, share) => items.filter(() => everything || dice.chance(share));
  const scenes = [...BASIC_SCENES, ...choose(OTHER_SCENES, 0.2)];
  const faults = choose(Object.keys(FAULT_RATES), 0.5);
  for (const fault of Object.keys(FAULT_RATES)) tally.expect('faults', fault);

  let error;
  await inVirtualTime(dice, async () => {
    trace.note(`seed ${seed} has ${scenes.map(({ name }) => name).join(', ')}`);
    const world = new World({ dice, tally, trace, faults });
    const market = await Market.found(world, applications);
    const staged = [];
    for (const scene of scenes) staged.push(await scene(market));
    await market.spread();
    world.raiseCurtain();

    try {
      const started = await play(world, staged, OPERATIONS[everything ? 'everything' : 'some']);
      await recover(world, staged, started);
      await check(world, market.model, staged);
    } finally {
      await recordLogs(world);
    }
  }).catch((thrown) => (error = thrown));
  return { digest: trace.digest(), error };
}

/** Starts operations in bursts, without waiting for any, while the faults rage. */
async function play(world, scenes, count) {
  const { dice, faults, tally } = world;
  const operations = scenes.flatMap(({ operations, weights = {} }) =>
    Object.entries(operations).flatMap((each) => Array(weights[each[0]] ?? 1).fill(each)),
  );
  for (const [name] of operations) tally.expect('operations', name);
  const perform = async ([name, operation]) =>
    (await operation()) && tally.count('operations', name);

  const started = [];
  faults.raging = true;
  for (let left = count; left > 0; left--) {
    started.push(perform(dice.pick(operations)), makeMischief(world));
    await sleep(dice.chance(0.04) ? dice.between(100, 1000) : dice.between(0, 12));
  }
  faults.raging = false;
  return started;
}

/** Farthing must first finish what was begun by itself. Only then do the last callers come back. */
async function recover(world, scenes, started) {
  const { dice, houses } = world;
  await passAnHour(world);
  for (const house of houses) await checkNothingInTransit(house);
  for (const scene of scenes) await scene.checkUnattended?.();

  for (const resume of world.absentCallers) resume();
  await Promise.all(started);
  const repeats = dice.shuffled(world.repeats).slice(0, REPEATS);
  await Promise.all(repeats.map((repeat) => repeat()));
  for (const { operator } of houses) await operator.post('/v1/settlements');
  await passAnHour(world);
}

/** Lets all lapse that is going to, and waits until nobody has written for a while. */
async function passAnHour(world) {
  while (
    world.callsUnderWay > 0 ||
    !world.nodes.every((node) => node.serving && node.connection.sound)
  )
    await sleep(LOOK_EVERY_MS);
  jump(HOUR_MS);
  for (let [stillMs, seen] = [0]; stillMs < STILL_MS; stillMs += LOOK_EVERY_MS) {
    await sleep(LOOK_EVERY_MS);
    const heads = String(await Promise.all(world.houses.map(({ stores }) => stores.events.head())));
    if (heads !== seen) [stillMs, seen] = [0, heads];
  }
}

async function check({ houses }, model, scenes) {
  for (const house of houses) await checkReadModels(house);
  for (const scene of scenes) await scene.conclude?.();
  await checkSales(model);
  for (const house of houses) {
    await checkBalances(house, model);
    await checkTrialBalance(house, model);
    await checkStatements(house, model, houses);
    await checkBilling(house, model);
  }
  for (const scene of scenes) await scene.check?.();
  for (const house of houses) await checkAudit(house);
}

async function recordLogs({ houses, tally, trace }) {
  for (const { id, stores } of houses) {
    const events = [];
    for (
      let after = LOG_START;
      after < (await stores.events.head());
      after = events.at(-1).position
    )
      events.push(...(await stores.events.readAll(after, Infinity)).events);
    for (const { stream, revision, type, data, metadata } of events) {
      tally.count('events', type);
      trace.note(`${id} ${metadata.time} ${stream}#${revision} ${type} ${JSON.stringify(data)}`);
    }
    tally.count('totals', 'events', events.length);
  }
}
