import type { MemberContext } from '#kernel/ledger';
import { change, type IndexRange, insert, type Projection } from '#kernel/projections';
import { type Entitlement, entitlementsIn, type Order, OrderPlaced } from './order.js';
import { ByAccountQuery } from './orders.shapes.js';

const BY_VENDOR = {
  byVendor: ['vendor', 'sequence'],
  byAccount: ['vendor', 'account', 'sequence'],
} as const;

export const orders: Projection<
  Omit<Order, 'entitlements' | 'postings'> & { time: string; sequence: number }
> = {
  name: 'orders',
  version: 1,
  indexes: BY_VENDOR,
  amounts: ['total'],
  project(event) {
    if (!OrderPlaced.is(event)) return [];
    const { entitlements, postings, ...order } = event.data;
    return [insert(order.id, { ...order, time: event.time, sequence: event.position })];
  },
};

type EntitlementDocument = Entitlement & { readonly sequence: number };

export const entitlements: Projection<EntitlementDocument> = {
  name: 'entitlements',
  version: 1,
  indexes: BY_VENDOR,
  project: (event) =>
    entitlementsIn(event).map((entitlement) =>
      // A conversion ends a rental's count or its time, so those are cleared unless they come again.
      change<EntitlementDocument>(
        entitlement.id,
        () => ({ remaining: undefined, expiresAt: undefined, ...entitlement }),
        { ...entitlement, sequence: event.position },
      ),
    ),
};

export const rangeOf = ({ member }: MemberContext, { account }: ByAccountQuery): IndexRange =>
  account === undefined
    ? { index: 'byVendor', equal: [member] }
    : { index: 'byAccount', equal: [member, account] };
