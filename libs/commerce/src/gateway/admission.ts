import {
  accountSlice,
  type Decision,
  type Instant,
  isProblem,
  type Problem,
  refusal,
  type StreamView,
} from '#kernel/ledger';
import { type Amount, formatDecimal, ZERO } from '#kernel/money';
import {
  authorize,
  type Authorized,
  type Conditions,
  confirmationRequired,
  dealOf,
  holdFor,
  type Payer,
  quote,
  type Quote,
  wrongCurrency,
} from '#payments/charges';
import type { Network } from '#payments/members';
import type { DocumentTerms } from '#payments/royalties';
import { sessionsSlice } from '#payments/sessions';
import type { Consent } from '#sdk/paywall';
import type { Offer } from './content.js';
import {
  type Admitted,
  deliveriesUnderWay,
  DeliveryAdmitted,
  DeliveryDenied,
  type DeliveryTerms,
  type Denied,
  purchasesOf,
  usableRight,
} from './delivery.js';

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
  /** Another member's terms for the document, which override the offer's price. */
  readonly terms?: DocumentTerms;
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
  const { seller, resource, offer, terms } = asking;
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
  const purchases = purchasesOf(stream, { seller, resource, document: terms?.document });
  const right = usableRight(stream, purchases, conditions, now);
  // A seller can give away only what is its own.
  const given = !terms && offer.freeForOwnCustomers && account.home === asking.owner;
  const costsNothing = !!right || asking.free || given;
  const price = costsNothing
    ? { price: ZERO }
    : { price: offer.price, valueClass: offer.valueClass, terms };
  const quoted = quote(authorized, network, price);
  if (isProblem(quoted)) return quoted;
  if (quoted.shortfall) return deny(quoted.shortfall, quoted.retail);

  const latest = purchases.length > 0 ? Math.max(...purchases.map(({ at }) => at)) : undefined;
  // A purchase under way will be later than any button, so it has used that up already.
  const boughtAt = wouldBuyTwice(stream, asking, conditions) ? Infinity : latest;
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
  const delivery: DeliveryTerms = {
    deal,
    conditions,
    content: asking.content,
    redelivers: right?.charge,
  };
  const placed = holdFor(stream, authorized, asking, delivery);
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

function offerProblem(
  { account, mandate }: Authorized,
  { homes, serviceClasses, currency }: Offer,
): Problem | undefined {
  if (homes && !homes.includes(account.home)) return notAdmitted;
  if (serviceClasses && !serviceClasses.includes(mandate.serviceClass ?? '')) return notAdmitted;
  return currency === account.currency ? undefined : wrongCurrency;
}
