import { SpillStore } from './spill-store.js';

test.each([
  ['in memory', Infinity],
  ['in its file', 0],
])('a store keeps, changes and deletes notes %s', (_, notesInMemory) => {
  const store = new SpillStore(notesInMemory);
  const [notes, claims] = [store.table('note'), store.table('notes')];
  for (let n = 0; n < 1500; n++) notes.set(`k${n}`, { amount: BigInt(-n), text: 'n1' });
  expect(claims.claim('k1')).toBe(true);
  store.tidy();
  notes.get('k1').amount += 2n ** 70n;
  notes.delete('k2');
  expect(notes.get('k2')).toBeUndefined();
  store.tidy();

  expect([notes.get('k1'), notes.get('k2')]).toEqual([
    { amount: 2n ** 70n - 1n, text: 'n1' },
    undefined,
  ]);
  expect(claims.claim('k1')).toBe(false);
  expect([...notes.entries()]).toHaveLength(1499);
  store.close();
});
