import { hash } from 'node:crypto';
import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import {
  type Authorized,
  authorize,
  captured,
  conditionsProblem,
  type Conditions,
  confirmationRequired,
  type Deal,
  dealOf,
  holdFor,
  type Payer,
  type Quote,
  quote,
  Redelivered,
  type Right,
  rightTo,
  wrongCurrency,
} from '#charges';
import type { Consent, Outcome } from '#paywall';
import {
  ACCOUNT,
  accountSlice,
  type Decision,
  endOf,
  eventType,
  type Hold,
  holdNotFound,
  HoldReleased,
  holdsSlice,
  type Instant,
  isProblem,
  type NewEvent,
  openHold,
  type Problem,
  refusal,
  type Slice,
  type StreamView,
} from '#ledger';
import type { Network } from '#members';
import { type Amount, type Decimal, formatDecimal, ZERO } from '#money';
import { sessionsSlice } from '#sessions';
import { ContentAccessed, type Offer } from './content.js';

/**
 * A delivery is a hold that ends by what became of a response. One that will be free is a hold of
 * nothing, so that it too counts only if it is delivered.
 */

/** A customer who leaves pays once this share of the content has been sent, over all attempts. */
const PAYABLE_SHARE = 0.9;

export interface DeliveryTerms {
  readonly deal: Deal;
  readonly conditions: Conditions;
  readonly content?: string;
  /** The charge under whose right it is free. */
  readonly redelivers?: string;
}

const isDelivery = (terms: object): terms is DeliveryTerms => 'conditions' in terms;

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
function unpaidKey(seller: string, resource: string): string {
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
    if (!DeliveryFinished.is(event)) return [];
    const { seller, resource, status } = event.data;
    return [
      unpaidKey(seller, resource),
      ...(status === 'charged' ? [purchaseKey(seller, resource)] : []),
    ];
  },
};

const notAdmitted = refusal(
  'customer_not_admitted',
  403,
  'The seller does not offer this to your provider or your kind of account.',
);

export interface Asking {
  readonly id: string;
  /** The member who serves it, and the one who is paid. */
  readonly owner: string;
  readonly seller: string;
  readonly resource: string;
  readonly content?: string;
  readonly offer: Offer;
  readonly consent: Consent;
  readonly confirmed?: { readonly retail: Amount; readonly at?: Instant };
  readonly free?: boolean;
  readonly until: Instant;
}

export function startDelivery(
  stream: StreamView,
  payer: Payer & { session: string },
  network: Network,
  asking: Asking,
  now: Instant,
): Decision<Admitted | Denied> {
  const account = stream.state(accountSlice);
  if (!account) return payer.unknown;
  const { seller, resource, offer } = asking;
  const visitor = { session: payer.session, home: account.home, seller, resource };
  const deny = (reason: Problem, retail?: Amount) =>
    reason.recorded
      ? DeliveryDenied({
          ...visitor,
          reason: reason.code,
          detail: reason.detail,
          retail: retail === undefined ? undefined : formatDecimal(retail),
        })
      : reason;

  const authorized = authorize(stream, payer, network, now);
  if (isProblem(authorized)) return deny(authorized);
  const barred = offerProblem(authorized, offer);
  if (barred) return deny(barred);

  const conditions = { maxCount: offer.maxCount, maxSeconds: offer.maxSeconds };
  const bought = latestPurchase(stream, seller, resource);
  const right = usableRight(stream, bought, conditions, now);
  const costsNothing =
    !!right || asking.free || (offer.freeForOwnCustomers && account.home === asking.owner);
  const price = costsNothing
    ? { price: ZERO }
    : { price: offer.price, valueClass: offer.valueClass };
  const quoted = quote(authorized, network, price);
  if (isProblem(quoted)) return quoted;
  if (quoted.shortfall) return deny(quoted.shortfall, quoted.retail);

  // A purchase under way will be later than any button, so it has used that up already.
  const boughtAt = wouldBuyTwice(stream, asking, conditions) ? Infinity : bought?.at;
  if (!isAgreed(asking, quoted, boughtAt)) return deny(confirmationRequired, quoted.retail);

  const deal = dealOf(authorized, { seller, resource, ...price }, quoted);
  const admitted = {
    ...visitor,
    customer: account.customer,
    serviceClass: deal.serviceClass ?? '',
    hasProfile: stream.state(sessionsSlice).get(payer.session)?.hasProfile ?? false,
    wholesale: deal.wholesale,
    retail: deal.retail,
  };
  if (asking.free) return DeliveryAdmitted(admitted);
  const terms: DeliveryTerms = {
    deal,
    conditions,
    content: asking.content,
    redelivers: right?.charge,
  };
  const placed = holdFor(stream, authorized, asking, terms);
  return isProblem(placed)
    ? deny(placed, quoted.retail)
    : [placed, DeliveryAdmitted({ ...admitted, hold: asking.id })];
}

/** Whether the customer has asked for this purchase, at this price. */
function isAgreed({ consent, confirmed }: Asking, quoted: Quote, boughtAt?: Instant): boolean {
  // A confirmation buys once, at no more than its price.
  if (confirmed && (confirmed.at === undefined || confirmed.at > (boughtAt ?? -Infinity)))
    return quoted.retail <= confirmed.retail;
  // A markup of zero makes it free to the customer, but a link must not spend the home's money either.
  const unasked = consent === 'none' || (consent === 'first' && boughtAt !== undefined);
  return !quoted.needsConfirmation && !(unasked && quoted.wholesale > 0n);
}

function wouldBuyTwice(
  stream: StreamView,
  { seller, resource }: Asking,
  { maxCount = Infinity, maxSeconds }: Conditions,
): boolean {
  const buying = deliveriesUnderWay(stream).filter(
    ({ deal, redelivers }) => !redelivers && deal.seller === seller && deal.resource === resource,
  );
  return buying.length > (maxSeconds === 0 ? 0 : maxCount);
}

function deliveriesUnderWay(stream: StreamView): DeliveryTerms[] {
  return Array.from(stream.state(holdsSlice).values(), ({ terms }) => terms).filter(isDelivery);
}

function offerProblem(
  { account, mandate }: Authorized,
  { homes, serviceClasses, currency }: Offer,
): Problem | undefined {
  if (homes && !homes.includes(account.home)) return notAdmitted;
  if (serviceClasses && !serviceClasses.includes(mandate.serviceClass ?? '')) return notAdmitted;
  return currency === account.currency ? undefined : wrongCurrency;
}

interface Purchase {
  readonly charge: string;
  readonly at: Instant;
}

function latestPurchase(
  stream: StreamView,
  seller: string,
  resource: string,
): Purchase | undefined {
  const event = stream.recall(purchaseKey(seller, resource));
  return DeliveryFinished.is(event)
    ? { charge: event.data.charge as string, at: Date.parse(event.time) }
    : undefined;
}

/** Free deliveries that are under way count as made, so that parallel ones cannot pass the seller's limit. */
function usableRight(
  stream: StreamView,
  bought: Purchase | undefined,
  conditions: Conditions,
  now: Instant,
): Right | undefined {
  const right = bought && rightTo(stream, bought.charge);
  if (!right) return undefined;
  const underWay = deliveriesUnderWay(stream).filter(
    ({ redelivers }) => redelivers === right.charge,
  );
  return conditionsProblem({ ...right, count: right.count + underWay.length }, conditions, now)
    ? undefined
    : right;
}

export function finishDelivery(
  stream: StreamView,
  { id, owner, charge }: { id: string; owner: string; charge: string },
  outcome: Outcome,
  now: Instant,
): Decision<Finished> {
  const hold = openHold(stream, id, owner);
  if (isProblem(hold)) return hold;
  if (!isDelivery(hold.terms)) return holdNotFound;
  const { deal, conditions, content, redelivers } = hold.terms;
  const { seller, resource } = deal;

  const earlier = stream.recall(unpaidKey(seller, resource));
  const unpaidBefore = DeliveryFinished.is(earlier) ? earlier.data.unpaidBytes : 0;
  const left = outcome.result === 'abandoned' ? outcome : undefined;
  // What is sent again was paid for, so it neither adds to that count nor settles it.
  const sentBytes = (redelivers ? 0 : unpaidBefore) + (left?.sentBytes ?? 0);
  const delivered = left
    ? sentBytes >= PAYABLE_SHARE * (left.totalBytes ?? Infinity)
    : outcome.result === 'complete';
  if (!delivered) {
    const unpaidBytes = redelivers ? unpaidBefore : sentBytes;
    return [
      HoldReleased(endOf(hold)),
      DeliveryFinished({ id, seller, resource, status: 'released', unpaidBytes }),
    ];
  }

  // Another request for the same thing, such as a second range, may have bought it in the meantime.
  const right = redelivers
    ? rightTo(stream, redelivers)
    : usableRight(stream, latestPurchase(stream, seller, resource), conditions, now);
  const settled = right ? redelivered(hold, right) : captured(stream, hold, charge);
  const counted =
    content === undefined
      ? []
      : [ContentAccessed({ content, seller: owner, kind: right ? 'redelivery' : 'paid' })];
  const status = right ? 'redelivered' : 'charged';
  return [
    ...settled,
    ...counted,
    DeliveryFinished({
      id,
      seller,
      resource,
      status,
      charge: right?.charge ?? charge,
      unpaidBytes: redelivers ? unpaidBefore : 0,
    }),
  ];
}

function redelivered(hold: Hold, right: Right): NewEvent[] {
  const use = { account: hold.account, session: (hold.terms as DeliveryTerms).deal.session };
  return [HoldReleased(endOf(hold)), Redelivered({ ...right, count: right.count + 1, ...use })];
}
