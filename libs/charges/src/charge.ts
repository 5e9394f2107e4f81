import { ACCOUNT, eventType, type Slice, type StreamView } from '#ledger';
import type { Decimal, Posting } from '#money';

/** A sale, with the rates that applied and what they came to. It is never computed again. */
export interface Charge {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly seller: string;
  readonly session: string;
  readonly serviceClass?: string;
  readonly resource: string;
  readonly valueClass?: string;
  readonly currency: string;
  readonly wholesale: Decimal;
  readonly retail: Decimal;
  readonly sellerFee: Decimal;
  readonly homeFee: Decimal;
  readonly rates: {
    readonly markup: Decimal;
    readonly sellerFee: Decimal;
    readonly homeFee: Decimal;
  };
  readonly postings: readonly Posting[];
}

/** The right to have what was paid for delivered again. */
export interface Right {
  readonly charge: string;
  readonly seller: string;
  readonly resource: string;
  readonly chargedAt: string;
  /** Redeliveries so far. */
  readonly count: number;
}

export interface Redelivery extends Right {
  readonly account: string;
  readonly session: string;
}

export const Charged = eventType<Charge>('Charged');

/** It repeats the whole right, so that the latest event alone says how the right stands. */
export const Redelivered = eventType<Redelivery>('Redelivered');

export const chargeKey = (charge: string): string => `charge:${charge}`;
const rightKey = (charge: string): string => `right:${charge}`;

/** Charges grow with history, so they have keys in the index and nothing in the state. */
export const chargesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'charges',
  version: 1,
  initial: null,
  evolve: () => null,
  keys(event) {
    if (Charged.is(event)) return [chargeKey(event.data.id)];
    return Redelivered.is(event) ? [rightKey(event.data.charge)] : [];
  },
};

export function rightGivenBy({ id, seller, resource }: Charge, chargedAt: string): Right {
  return { charge: id, seller, resource, chargedAt, count: 0 };
}

/** The account's right to a charge, if it has one. */
export function rightTo(stream: StreamView, id: string): Right | undefined {
  const [latest, charged] = [stream.recall(rightKey(id)), stream.recall(chargeKey(id))];
  if (Redelivered.is(latest)) {
    const { charge, seller, resource, chargedAt, count } = latest.data;
    return { charge, seller, resource, chargedAt, count };
  }
  return Charged.is(charged) ? rightGivenBy(charged.data, charged.time) : undefined;
}
