import { type Amount, ONE } from '#kernel/money';
import type { Scheme } from '../terms/bank-details.js';

export const FILE_KINDS = ['nacha', 'pain.001', 'pain.008'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

export const CENT = ONE / 100n;

/** What tells apart the NACHA files of one day. */
export const FILE_ID_MODIFIERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

/** Payments count up to it across runs, so that a return names one. Offsets have those above. */
export const LAST_PAYMENT_TRACE = 9_999_000;

/** How banks move a currency, and the most that their files can say. */
export interface Format {
  readonly scheme: Scheme;
  readonly credits: FileKind;
  readonly debits: FileKind;
  readonly maxAmount: Amount;
  /** Of a file's credits, and of its debits. */
  readonly maxTotal: Amount;
  readonly filesInADay: number;
}

const centsIn = (digits: bigint): Amount => (10n ** digits - 1n) * CENT;

export const NACHA: Format = {
  scheme: 'ach',
  credits: 'nacha',
  debits: 'nacha',
  maxAmount: centsIn(10n),
  maxTotal: centsIn(12n),
  filesInADay: FILE_ID_MODIFIERS.length,
};

const SEPA: Format = {
  scheme: 'sepa',
  credits: 'pain.001',
  debits: 'pain.008',
  maxAmount: centsIn(11n),
  maxTotal: centsIn(18n),
  filesInADay: Infinity,
};

const FORMATS = new Map([
  ['USD', NACHA],
  ['EUR', SEPA],
]);

export const formatOf = (currency: string): Format | undefined => FORMATS.get(currency);

export const magnitudeOf = (amount: Amount): Amount => (amount < 0n ? -amount : amount);

/** An amount with no sign, in cents. Statements are in whole cents, so a fraction is a bug. */
export function centsOf(amount: Amount): bigint {
  if (amount % CENT !== 0n) throw new RangeError('A bank moves no fraction of a cent');
  return magnitudeOf(amount) / CENT;
}

/** Both without a sign. A negative amount is a debit. */
export function totalsOf(amounts: readonly Amount[]): { credits: Amount; debits: Amount } {
  const totals = { credits: 0n, debits: 0n };
  for (const amount of amounts) totals[amount < 0n ? 'debits' : 'credits'] += magnitudeOf(amount);
  return totals;
}
