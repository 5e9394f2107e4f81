import { ACCOUNT, eventType, type Slice } from '#kernel/ledger';
import type { Decimal, Posting } from '#kernel/money';

/** A sale, with the rates that applied and what they came to. It is never computed again. */
export interface Charge {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly seller: string;
  /** The peer through which another clearing house's seller sold. The books owe the peer, and not the seller. */
  readonly via?: string;
  /** For another member's document: its owner, its DOI or URN, and the id of the terms that were signed. */
  readonly owner?: string;
  readonly document?: string;
  readonly signed?: string;
  readonly session: string;
  /** The number of the bill that paid, if one did. */
  readonly bill?: number;
  readonly serviceClass?: string;
  readonly resource: string;
  readonly valueClass?: string;
  readonly currency: string;
  readonly wholesale: Decimal;
  readonly retail: Decimal;
  readonly sellerFee: Decimal;
  readonly homeFee: Decimal;
  /** The owner's part of `wholesale`, and its fee on that. The seller has the rest. */
  readonly royalty?: Decimal;
  readonly ownerFee?: Decimal;
  /** It was reported afterwards, and this is the time in the seller's log. */
  readonly accessedAt?: string;
  /** The customer could not cover it and the home bears it, so its markup is zero. */
  readonly borneByHome?: boolean;
  readonly rates: {
    readonly markup: Decimal;
    readonly sellerFee: Decimal;
    readonly homeFee: Decimal;
    /** The owner and the seller share the wholesale price in this proportion. */
    readonly split?: { readonly royalty: Decimal; readonly commission: Decimal };
  };
  readonly postings: readonly Posting[];
}

export const Charged = eventType<Charge>('Charged');

export const chargeKey = (charge: string): string => `charge:${charge}`;

/** Charges grow with history, so they have keys in the index and nothing in the state. */
export const chargesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'charges',
  version: 1,
  initial: null,
  evolve: () => null,
  keys: (event) => (Charged.is(event) ? [chargeKey(event.data.id)] : []),
};
