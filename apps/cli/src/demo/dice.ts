import { hash } from 'node:crypto';

/** Chance from a counter, so that one demo looks much like another. */
export class Dice {
  private throws = 0;

  /** From 0 to below 1. */
  next(): number {
    return hash('sha256', String(this.throws++), 'buffer').readUInt32BE() / 2 ** 32;
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  /** Below `count`, and the low ones most often, as with anything that is popular. */
  rank(count: number): number {
    return Math.floor(this.next() ** 1.7 * count);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.rank(items.length)] as Item;
  }
}
