import { leafHash, pathOf, rootAlong, rootOf } from './merkle.js';

const leavesOf = (count) => Array.from({ length: count }, (_, n) => leafHash(Buffer.of(n)));

// The reference tree of Certificate Transparency's implementations.
const REFERENCE = [
  '',
  '00',
  '10',
  '2021',
  '3031',
  '40414243',
  '5051525354555657',
  '606162636465666768696a6b6c6d6e6f',
];

test.each([
  [0, 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855'],
  [1, '6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d'],
  [3, 'aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77'],
  [7, 'ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c'],
  [8, '5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328'],
])('a tree of %i leaves has the root that RFC 9162 gives', (size, root) => {
  const leaves = REFERENCE.slice(0, size).map((hex) => leafHash(Buffer.from(hex, 'hex')));
  expect(rootOf(leaves).toString('hex')).toBe(root);
});

test('in trees of any size, a path leads to the root from its own place and no other', () => {
  for (let size = 1; size <= 18; size++) {
    const leaves = leavesOf(size);
    const root = rootOf(leaves);
    leaves.forEach((leaf, index) => {
      const path = pathOf(leaves, index);
      const places = [-1, 0.5, ...leaves.keys(), size];
      expect(places.filter((at) => rootAlong(leaf, at, size, path)?.equals(root))).toEqual([index]);
    });
  }
});

test('a path that is too long or too short leads nowhere', () => {
  const leaves = leavesOf(5);
  const path = pathOf(leaves, 2);
  expect(rootAlong(leaves[2], 2, 5, path.slice(0, -1))).toBeUndefined();
  expect(rootAlong(leaves[2], 2, 5, [...path, leaves[0]])).toBeUndefined();
});
