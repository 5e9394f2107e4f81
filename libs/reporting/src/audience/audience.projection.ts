import { PeerRedeliveryBooked, PeerRefundBooked, PeerSaleBooked } from '#clearing/peers';
import { ContentAccessed } from '#commerce/gateway';
import type { LedgerEvent } from '#kernel/ledger';
import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#kernel/money';
import { change, insert, type Projection, type Update } from '#kernel/projections';
import { type Charge, Charged, Redelivered, type Refund, Refunded } from '#payments/charges';
import { type Visitor, visitorOf, withVisitors } from './visitors.js';

/** One access by a customer, the royalty on one, or one day's anonymous accesses to a content. */
export interface Access {
  readonly day: string;
  readonly seller: string;
  /** Empty where there is no customer. */
  readonly home: string;
  readonly count: number;
  readonly free: boolean;
  /** A redelivery's event has neither of these. Its charge and its session do. */
  readonly resource?: string;
  readonly serviceClass?: string;
  readonly redelivers?: string;
  readonly session?: string;
  readonly customer?: string;
  readonly card?: boolean;
  readonly currency?: string;
  /** Both are net of refunds. */
  readonly wholesale?: Decimal;
  readonly retail?: Decimal;
}

export const dayOf = (time: string): string => time.slice(0, 10);

/**
 * Distinct counts do not add up, so no total kept here could serve another grouping, and a set of
 * customers would grow without bound. A charge is one small insert instead, and reports count.
 */
export const accesses: Projection<Access> = {
  name: 'accesses',
  version: 1,
  indexes: { byDay: ['day'], bySeller: ['seller', 'day'], byHome: ['home', 'day'] },
  amounts: ['wholesale', 'retail'],
  annotate: withVisitors((event) => Charged.is(event) || Redelivered.is(event)),

  project(event) {
    if (Charged.is(event)) return charged(event.data, event.time, visitorOf(event));
    if (Refunded.is(event)) return refunded(event.data);
    if (!Redelivered.is(event)) return [...fromPeer(event), ...anonymous(event)];
    const { seller, session, charge: redelivers, accessedAt = event.time } = event.data;
    const access = { day: dayOf(accessedAt), seller, session, redelivers, count: 1, free: true };
    return [insert<Access>(event.id, { ...access, ...visitorOf(event) })];
  },
};

const isFree = (wholesale: Decimal): boolean => parseDecimal(wholesale) === 0n;
const less = (amount: Decimal, part: Decimal): Decimal => addToDecimal(amount, -parseDecimal(part));
const royaltyId = (charge: string): string => `${charge}/royalty`;

/** A royalty is its owner's revenue, as on the statements. The access is the server's, and counts once. */
function charged(charge: Charge, time: string, visitor: Visitor): Update<Access>[] {
  const { id, seller, resource, session, wholesale, retail, owner, royalty = ZERO } = charge;
  const { home, serviceClass, currency, document, accessedAt = time } = charge;
  const sale = { day: dayOf(accessedAt), home, serviceClass, currency, free: isFree(wholesale) };
  const access = insert<Access>(id, {
    seller,
    resource,
    session,
    count: 1,
    wholesale: less(wholesale, royalty),
    retail,
    ...sale,
    ...visitor,
  });
  if (owner === undefined) return [access];
  const earned = { ...sale, seller: owner, resource: document, count: 0, wholesale: royalty };
  return [access, insert<Access>(royaltyId(id), earned)];
}

function refunded(refund: Refund): Update<Access>[] {
  const { charge, wholesale, retail, owner, royalty = ZERO } = refund;
  const own = reduced(charge, less(wholesale, royalty), retail);
  return owner === undefined ? [own] : [own, reduced(royaltyId(charge), royalty)];
}

const reduced = (id: string, wholesale: Decimal, retail = ZERO): Update<Access> =>
  change<Access>(id, (access) => ({
    wholesale: less(access.wholesale ?? ZERO, wholesale),
    retail: less(access.retail ?? ZERO, retail),
  }));

/** A sale to another house's customer, who is known here by the pseudonyms that this seller gets. */
function fromPeer(event: LedgerEvent): Update<Access>[] {
  if (PeerRefundBooked.is(event)) return [reduced(event.data.charge, event.data.wholesale)];
  if (PeerSaleBooked.is(event)) {
    const { charge, issuedAt, currency, wholesale } = event.data;
    const sale = { day: dayOf(issuedAt), currency, wholesale, free: isFree(wholesale) };
    return [insert<Access>(charge, { ...visitOf(event.data), ...sale })];
  }
  if (!PeerRedeliveryBooked.is(event)) return [];
  return [insert<Access>(event.id, { ...visitOf(event.data), day: dayOf(event.time), free: true })];
}

function visitOf(
  booked: Pick<Access, 'seller' | 'home' | 'resource' | 'serviceClass'> &
    Partial<Record<'visit' | 'visitor', string>>,
) {
  const { seller, home, resource, serviceClass, visit: session, visitor: customer } = booked;
  return { seller, home, resource, serviceClass, session, customer, count: 1 };
}

function anonymous(event: LedgerEvent): Update<Access>[] {
  if (!ContentAccessed.is(event)) return [];
  const { content, seller, kind } = event.data;
  // The other kinds come with a charge or a redelivery, which is counted already.
  if (kind !== 'public' && kind !== 'redirect') return [];
  const day = dayOf(event.time);
  const none = { day, seller, home: '', resource: `/c/${content}`, count: 0, free: true };
  return [change<Access>(`${content}/${day}`, ({ count }) => ({ count: count + 1 }), none)];
}
