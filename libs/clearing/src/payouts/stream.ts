/**
 * Bank details, runs and payments share one stream, because each of their rules spans them: no
 * amount is in two runs, a return counts once, and details that a file needs are never erased.
 */
export const PAYOUTS = 'payouts';

/** Members or payments dealt with in one append. Their events stay well within what one holds. */
const PART_SIZE = 200;

export function* partsOf<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += PART_SIZE) {
    yield items.slice(start, start + PART_SIZE);
  }
}
