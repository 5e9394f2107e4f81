import { hash } from 'node:crypto';

export const SEED = Number(process.env.FARTHING_TEST_SEED ?? 8402);

/** Seeded choices. Each purpose has its own sequence, so that a faster load moves no kill. */
export function diceFor(purpose) {
  let throws = 0;
  const below = (limit) =>
    hash('sha256', `${SEED} ${purpose} ${throws++}`, 'buffer').readUInt32BE() % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    take: (items) => items.splice(below(items.length), 1)[0],
  };
}
