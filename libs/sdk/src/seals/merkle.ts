import { hash } from 'node:crypto';

/** Merkle trees as in RFC 9162, section 2.1, with SHA-256. */

const [LEAF, NODE] = [Buffer.of(0), Buffer.of(1)];

const sha256 = (...parts: Buffer[]): Buffer => hash('sha256', Buffer.concat(parts), 'buffer');

export const leafHash = (leaf: Buffer): Buffer => sha256(LEAF, leaf);

/** A tree that grows by leaves' hashes. It keeps one hash for each bit of its size. */
export class MerkleTree {
  size = 0;
  /** The roots of its complete subtrees, largest first. */
  private readonly peaks: Buffer[] = [];

  add(leaf: Buffer): void {
    let peak = leaf;
    for (let size = this.size++; size % 2 === 1; size = (size - 1) / 2)
      peak = sha256(NODE, this.peaks.pop() as Buffer, peak);
    this.peaks.push(peak);
  }

  root(): Buffer {
    if (this.size === 0) return sha256();
    return this.peaks.reduceRight((right, left) => sha256(NODE, left, right));
  }
}

export function rootOf(leaves: readonly Buffer[]): Buffer {
  const tree = new MerkleTree();
  for (const leaf of leaves) tree.add(leaf);
  return tree.root();
}

/** The hashes that lead from one leaf to the root, lowest first. */
export function pathOf(leaves: readonly Buffer[], index: number): Buffer[] {
  if (leaves.length <= 1) return [];
  let split = 1;
  while (split * 2 < leaves.length) split *= 2;
  const [left, right] = [leaves.slice(0, split), leaves.slice(split)];
  return index < split
    ? [...pathOf(left, index), rootOf(right)]
    : [...pathOf(right, index - split), rootOf(left)];
}

/** The root that a path leads to. Nothing, if it is no path for that place in a tree of that size. */
export function rootAlong(
  leaf: Buffer,
  index: number,
  size: number,
  path: readonly Buffer[],
): Buffer | undefined {
  if (!Number.isSafeInteger(index) || index < 0 || index >= size) return undefined;
  const siblings = [...path];
  let root = leaf;
  for (let [place, last] = [index, size - 1]; last > 0; [place, last] = [half(place), half(last)]) {
    const isRight = place % 2 === 1;
    // The last node of a level may have no sibling, and then moves up as it is.
    if (!isRight && place === last) continue;
    const sibling = siblings.shift();
    if (!sibling) return undefined;
    root = isRight ? sha256(NODE, sibling, root) : sha256(NODE, root, sibling);
  }
  return siblings.length === 0 ? root : undefined;
}

const half = (count: number): number => Math.floor(count / 2);
