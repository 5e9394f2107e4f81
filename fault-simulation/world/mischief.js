import { StreamIndex } from '#ledger';
import { allCheckpoints, CHECKPOINTS, rewindProcessManagers } from '#projections';
import { PROJECTIONS } from '#server';
import { jump } from './virtual-time.js';

export const MAX_SKEW_MS = 20_000;
/** A stall may outlast the lease, so that a node wakes to find another doing its work. */
const LONGEST_STALL_MS = 4000;

/** The faults that need no call to strike at. */
const MISCHIEF = {
  'node stalls': ({ dice, node }) => node.connection.stall(dice.between(100, LONGEST_STALL_MS)),
  'node cut off': ({ dice, node }) => node.connection.cut(dice.between(100, 2000)),
  'clock jumps': ({ dice }) => jump(dice.pick([-2000, 4000, 45_000, 90_000, 600_000])),
  'clock skewed': ({ dice, node }) => (node.skewMs = dice.between(-MAX_SKEW_MS, MAX_SKEW_MS)),
  'projection rebuilt': ({ dice, house }) =>
    house.operator.post(
      `/v1/projections/${dice.pick(PROJECTIONS).name}/rebuilds`,
      {},
      { fresh: true },
    ),
  'process managers rewound': ({ house }) => rewindProcessManagers(house.stores.readStore),
  'snapshots discarded': ({ house }) => new StreamIndex(house.stores.readStore).discard(),
  async 'projection checkpoint lost'({ dice, house }) {
    const { readStore } = house.stores;
    // The point is a replay over documents that have its events already.
    const filled = [];
    for (const checkpoint of await allCheckpoints(readStore))
      if ((await readStore.scan({ name: checkpoint._id }, { limit: 1 })).length > 0)
        filled.push(checkpoint);
    const lost = dice.pick(filled);
    if (lost) await readStore.remove(CHECKPOINTS, [lost._id], lost._generation);
  },
};

/** Gives each its chance, and ends when those that struck are done. */
export function makeMischief({ dice, faults, houses }) {
  const house = dice.pick(houses);
  const node = dice.pick(house.nodes);
  return Promise.all(
    Object.entries(MISCHIEF).map(
      ([fault, act]) => faults.strikes(fault, node.name) && act({ dice, house, node }),
    ),
  );
}
