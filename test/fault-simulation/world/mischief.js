import { Snapshots } from '#kernel/ledger';
import { allCheckpoints, CHECKPOINTS, rewindWorkflows } from '#kernel/projections';
import { PROJECTIONS } from '#server';
import { jump, sleep } from './virtual-time.js';

export const MAX_SKEW_MS = 20_000;
/** A stall may outlast the lease, so that a node wakes to find another doing its work. */
const LONGEST_STALL_MS = 4000;

const YEAR_MS = 365 * 24 * 3_600_000;

/** The faults that need no call to strike at. */
const MISCHIEF = {
  'node stalls': ({ dice, node }) => node.connection.stall(dice.between(100, LONGEST_STALL_MS)),
  'node cut off': ({ dice, node }) => node.connection.cut(dice.between(100, 2000)),
  'clock jumps': ({ dice }) => jump(dice.pick([-2000, 4000, 45_000, 90_000, 600_000])),
  async 'clock a year off'({ dice, world, node: { connection } }) {
    // The node would miss the hour that passes at the end.
    world.callsUnderWay++;
    connection.excursionMs = dice.pick([YEAR_MS, YEAR_MS, -YEAR_MS]);
    await sleep(3000);
    connection.excursionMs = 0;
    world.callsUnderWay--;
  },
  /** As from a dump of a live MongoDB, which copies each collection at another moment. */
  async 'older collections restored'({ dice, house }) {
    const names = [
      'sys_stream_index',
      'sys_snapshots',
      CHECKPOINTS.name,
      ...PROJECTIONS.map(({ name }) => name),
    ];
    const restore = house.stores.readStore.dump(names.filter(() => dice.chance(0.5)));
    await house.takeDown(dice.between(100, 600), restore);
  },
  async 'user lost from the vault'({ dice, house }) {
    const users = (await house.stores.vault.list('user:', Infinity)).filter(({ id }) =>
      id.startsWith('user:'),
    );
    if (users.length > 0) await house.stores.vault.erase([dice.pick(users).id]);
  },
  'clock skewed': ({ dice, node }) => (node.skewMs = dice.between(-MAX_SKEW_MS, MAX_SKEW_MS)),
  'projection rebuilt': ({ dice, house }) =>
    house.operator.post(
      `/v1/projections/${dice.pick(PROJECTIONS).name}/rebuilds`,
      {},
      { fresh: true },
    ),
  'workflows rewound': ({ house }) => rewindWorkflows(house.stores.readStore),
  'snapshots discarded': ({ house }) => new Snapshots(house.stores.readStore).discard(),
  async 'projection checkpoint lost'({ dice, house }) {
    const { readStore } = house.stores;
    // The point is a replay over documents that have its events already.
    const filled = [];
    for (const checkpoint of await allCheckpoints(readStore))
      if ((await readStore.scan({ name: checkpoint._id }, { limit: 1 })).documents.length > 0)
        filled.push(checkpoint);
    const lost = dice.pick(filled);
    if (lost) await readStore.remove(CHECKPOINTS, [lost._id], lost._generation);
  },
};

/** Gives each its chance, and ends when those that struck are done. */
export function makeMischief(world) {
  const { dice, faults, houses } = world;
  const house = dice.pick(houses);
  const node = dice.pick(house.nodes);
  return Promise.all(
    Object.entries(MISCHIEF).map(
      ([fault, act]) => faults.strikes(fault, node.name) && act({ dice, world, house, node }),
    ),
  );
}
