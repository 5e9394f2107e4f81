import { ACCOUNT, eventType, type NewEvent, type Slice, type StreamView } from '#kernel/ledger';
import type { Decimal, Posting } from '#kernel/money';
import type { Kind } from '../products/product.js';

/** What a customer has of a product. Every event that touches one holds the whole of it. */
export interface Entitlement {
  readonly id: string;
  readonly account: string;
  readonly vendor: string;
  readonly product: string;
  readonly kind: Kind;
  /** Of a purchase: how many were bought. */
  readonly copies?: number;
  /** Of a rental for uses or tasks. */
  readonly remaining?: number;
  /** Of a rental for a time. */
  readonly expiresAt?: string;
  /** It grows with each change, so that software can tell the later of two codes. */
  readonly serial: number;
  readonly changedAt: string;
}

export interface OrderLine {
  readonly product: string;
  readonly offer: string;
  readonly action: 'grant' | 'extension' | 'conversion';
  readonly quantity: number;
  /** For the whole line. */
  readonly price: Decimal;
}

export interface Order {
  readonly id: string;
  readonly account: string;
  readonly vendor: string;
  readonly currency: string;
  readonly total: Decimal;
  readonly lines: readonly OrderLine[];
  /** One for each line, as that line left it. */
  readonly entitlements: readonly Entitlement[];
  readonly postings: readonly Posting[];
}

export const OrderPlaced = eventType<Order>('OrderPlaced');

/** This order will never be placed, so the stock that it reserved can go back. */
export const OrderAbandoned = eventType<{ id: string }>('OrderAbandoned');

export const EntitlementUsed = eventType<{ quantity: number; entitlement: Entitlement }>(
  'EntitlementUsed',
);

export function entitlementsIn(event: NewEvent | undefined): readonly Entitlement[] {
  if (OrderPlaced.is(event)) return event.data.entitlements;
  return EntitlementUsed.is(event) ? [event.data.entitlement] : [];
}

export const orderKey = (id: string): string => `order:${id}`;
const entitlementKey = (id: string): string => `entitlement:${id}`;

export const ordersSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'orders',
  version: 1,
  initial: null,
  evolve: () => null,
  keys: (event) => [
    ...(OrderPlaced.is(event) || OrderAbandoned.is(event) ? [orderKey(event.data.id)] : []),
    ...entitlementsIn(event).map(({ id }) => entitlementKey(id)),
  ],
};

export function entitlementOf(stream: StreamView, id: string): Entitlement | undefined {
  return entitlementsIn(stream.recall(entitlementKey(id))).findLast((each) => each.id === id);
}
