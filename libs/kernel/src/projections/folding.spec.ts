import { foldUpdates } from './folding.js';
import { add, change, insert } from './projection.js';

const plus = (amount) => add('a', { total: amount }, () => ({ total: '0.000000' }));
const UPDATES = [
  plus(1n),
  plus(2_000_000n),
  change('a', ({ total }) => ({ seen: total })),
  plus(-5n),
  insert('b', { total: '7.000000' }),
  plus(9_007_199_254_740_993n),
].map((update, position) => ({ position, update }));

test.each([0, 1, 2, 3, 4, 5, 6])(
  'sums come out the same with a page ending after %i updates, and those delivered again',
  (cut) => {
    const stored = foldUpdates(UPDATES.slice(0, cut), [], 1);
    const documents = [...stored, ...foldUpdates(UPDATES, stored, 1)];
    expect(documents.findLast(({ _id }) => _id === 'a')).toEqual({
      _id: 'a',
      _generation: 1,
      _position: 5,
      seen: '2.000001',
      total: '9007199256.740989',
    });
  },
);
