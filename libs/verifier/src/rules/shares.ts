import { millionths, times } from '../arithmetic.js';
import type { ExaminedEvent } from '../check.js';

const SHARES = ['wholesale', 'retail', 'sellerFee', 'homeFee', 'royalty', 'ownerFee'] as const;

export type Shares<Value = bigint> = Readonly<Record<(typeof SHARES)[number], Value>>;

export interface Rates<Value = bigint> {
  readonly markup: Value;
  readonly sellerFee: Value;
  readonly homeFee: Value;
  /** A document's owner and its seller share the wholesale price in this proportion. */
  readonly split?: { readonly royalty: Value; readonly commission: Value };
}

export function ratesOf({ markup, sellerFee, homeFee, split }: Rates<string>): Rates {
  return {
    markup: millionths(markup),
    sellerFee: millionths(sellerFee),
    homeFee: millionths(homeFee),
    split: split && {
      royalty: millionths(split.royalty),
      commission: millionths(split.commission),
    },
  };
}

/** Rounded half up, where a hold was captured in part or a refund leaves a part. */
function royaltyIn(
  wholesale: bigint,
  { royalty = 0n, commission = 0n }: Partial<Rates['split']> = {},
): bigint {
  const [exact, whole] = [wholesale * royalty, royalty + commission];
  return whole === 0n ? 0n : exact / whole + (2n * (exact % whole) >= whole ? 1n : 0n);
}

export function sharesAt(wholesale: bigint, rates: Rates): Shares {
  const royalty = royaltyIn(wholesale, rates.split);
  return {
    wholesale,
    retail: times(wholesale, rates.markup),
    sellerFee: times(wholesale - royalty, rates.sellerFee),
    homeFee: times(wholesale, rates.homeFee),
    royalty,
    ownerFee: times(royalty, rates.sellerFee),
  };
}

/** What a refund gives back: the shares of the price before it, less those of the price after. */
export function sharesBetween(before: bigint, after: bigint, rates: Rates): Shares {
  const [more, less] = [sharesAt(before, rates), sharesAt(after, rates)];
  return Object.fromEntries(SHARES.map((share) => [share, more[share] - less[share]])) as Shares;
}

/** A share that an event does not record is nothing. */
export function expectShares(subject: ExaminedEvent<Partial<Shares<string>>>, due: Shares): void {
  for (const share of SHARES) subject.expectAmount(share, subject.data[share] ?? '0', due[share]);
}
