import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import {
  ACCOUNT,
  eventType,
  holdsSlice,
  type Instant,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import {
  Charged,
  chargeKey,
  type Conditions,
  conditionsProblem,
  type Deal,
  isDeliveryHold,
  type Right,
  rightTo,
} from '#payments/charges';

/**
 * A delivery is a hold that ends by what became of a response. One that will be free is a hold of
 * nothing, so that it too counts only if it is delivered.
 */
export interface DeliveryTerms {
  readonly deal: Deal;
  readonly conditions: Conditions;
  readonly content?: string;
  /** The charge under whose right it is free. */
  readonly redelivers?: string;
}

export const isDelivery = (terms: object): terms is DeliveryTerms => isDeliveryHold(terms);

interface Visitor {
  readonly session: string;
  readonly home: string;
}

export interface Admitted extends Visitor {
  readonly customer: string;
  readonly serviceClass: string;
  readonly hasProfile: boolean;
  readonly hold?: string;
  readonly wholesale: Decimal;
  readonly retail: Decimal;
}

export interface Denied extends Visitor {
  readonly reason: string;
  readonly detail: string;
  readonly retail?: Decimal;
}

export interface Finished {
  readonly id: string;
  readonly seller: string;
  readonly resource: string;
  readonly status: 'charged' | 'redelivered' | 'released';
  readonly charge?: string;
  /** All that has been sent of the resource, unpaid, to a customer who left. */
  readonly unpaidBytes: number;
}

export const DeliveryAdmitted = eventType<Admitted & { seller: string; resource: string }>(
  'DeliveryAdmitted',
);
export const DeliveryDenied = eventType<Denied & { seller: string; resource: string }>(
  'DeliveryDenied',
);
export const DeliveryFinished = eventType<Finished>('DeliveryFinished');

const keyFor = (kind: string, seller: string, resource: string): string =>
  `${kind}:${seller}:${hash('sha256', resource).slice(0, 32)}`;
const purchaseKey = (seller: string, resource: string): string =>
  keyFor('purchase', seller, resource);

/**
 * All names that a server might take for one file share a key, or each would be a new allowance:
 * with another query or case, other escapes, more slashes, or parameters after a `;`.
 */
export function unpaidKey(seller: string, resource: string): string {
  const path = unescape(resource.replace(/#.*/s, '')).replace(/;[^/]*/g, '');
  return keyFor('unpaid', seller, posix.normalize(`/${path}/`).toLowerCase());
}

export const deliveriesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'deliveries',
  version: 2,
  initial: null,
  evolve: () => null,
  keys(event) {
    // What was reported late was delivered too, and may be reloaded like any purchase.
    if (Charged.is(event) && event.data.accessedAt !== undefined)
      return [purchaseKey(event.data.seller, event.data.resource)];
    if (!DeliveryFinished.is(event)) return [];
    const { seller, resource, status } = event.data;
    return [
      unpaidKey(seller, resource),
      ...(status === 'charged' ? [purchaseKey(seller, resource)] : []),
    ];
  },
};

export function deliveriesUnderWay(stream: StreamView): DeliveryTerms[] {
  return Array.from(stream.state(holdsSlice).values(), ({ terms }) => terms).filter(isDelivery);
}

interface Purchase {
  readonly charge: string;
  readonly at: Instant;
}

/**
 * The purchases of a thing that may make it free. What was paid for something else at the same
 * address does not pay a document's owner.
 */
export function purchasesOf(
  stream: StreamView,
  { seller, resource, document }: Pick<Deal, 'seller' | 'resource' | 'document'>,
): Purchase[] {
  const last = stream.recall(purchaseKey(seller, resource));
  // A purchase that was reported late may be older than the one that the last delivery used.
  const events = Charged.is(last) ? [last, stream.recall(unpaidKey(seller, resource))] : [last];
  return events.flatMap((event) => {
    const charge = DeliveryFinished.is(event) ? event.data.charge : undefined;
    const paid = charge === undefined ? event : stream.recall(chargeKey(charge));
    if (!Charged.is(paid) || paid.data.resource !== resource) return [];
    if (document !== undefined && paid.data.document !== document) return [];
    return { charge: paid.data.id, at: Date.parse(paid.data.accessedAt ?? paid.time) };
  });
}

/** Free deliveries that are under way count as made, so that parallel ones cannot pass the seller's limit. */
export function usableRight(
  stream: StreamView,
  purchases: readonly Purchase[],
  conditions: Conditions,
  now: Instant,
): Right | undefined {
  return purchases
    .flatMap(({ charge }) => rightTo(stream, charge) ?? [])
    .find((right) => {
      const underWay = deliveriesUnderWay(stream).filter(
        ({ redelivers }) => redelivers === right.charge,
      );
      const count = right.count + underWay.length;
      return !conditionsProblem({ ...right, count }, conditions, now);
    });
}
