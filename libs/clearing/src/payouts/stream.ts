/**
 * Bank details, runs and payments share one stream, because each of their rules spans them: no
 * amount is in two runs, a return counts once, and details that a file needs are never erased.
 */
export const PAYOUTS = 'payouts';

/** Members or payments dealt with in one append. Their events stay well within what one holds. */
export const PART_SIZE = 200;
