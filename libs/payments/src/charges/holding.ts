import {
  type Account,
  accountSlice,
  type Context,
  type Decision,
  endOf,
  findHold,
  type Hold,
  HoldCaptured,
  holdEndKey,
  holdExpiry,
  HoldExtended,
  holdNotFound,
  holdOf,
  HoldReleased,
  type Instant,
  invalidField,
  isProblem,
  maySee,
  type NewEvent,
  openHold,
  placeHold,
  type Problem,
  problem,
  refusal,
  type StreamView,
} from '#kernel/ledger';
import { type Amount, parseDecimal } from '#kernel/money';
import type { Charge } from './charge.js';
import { charged, type Deal } from './charging.js';
import { type Authorized, SessionEnds } from './payer.js';

/** A hold for a sale keeps its price and rates, so no later tariff makes the capture cost more. */
export interface SaleTerms {
  readonly deal: Deal;
  readonly currency: string;
}

export interface HoldName {
  readonly id: string;
  readonly owner: string;
}

export function holdFor(
  stream: StreamView,
  { account, mandate }: Authorized,
  { id, owner, until }: HoldName & { until: Instant },
  terms: Pick<SaleTerms, 'deal'>,
): NewEvent<Hold> | Problem {
  return placeHold(stream, {
    id,
    account: account.account,
    owner,
    amount: terms.deal.retail,
    expiresAt: holdExpiry(account, until),
    session: mandate.session,
    bill: mandate.bill,
    terms: { ...terms, currency: account.currency },
  });
}

/** It has no guard on the session or the account: the customer agreed when the hold was placed. */
export function captured(
  stream: StreamView,
  hold: Hold,
  charge: string,
  wholesale?: Amount,
): [NewEvent, NewEvent<Charge>] {
  const { deal } = hold.terms as SaleTerms;
  return [
    HoldCaptured(endOf(hold)),
    charged(stream.state(accountSlice) as Account, deal, { id: charge, wholesale }),
  ];
}

export function capture(
  stream: StreamView,
  { id, owner }: HoldName,
  charge: string,
  wholesale?: Amount,
): Decision<Charge> {
  const hold = openHold(stream, id, owner);
  if (isProblem(hold)) return hold;
  const most = (hold.terms as SaleTerms).deal.wholesale;
  if (wholesale !== undefined && wholesale > parseDecimal(most)) {
    return invalidField('price', `must be at most the ${most} that is held`);
  }
  return captured(stream, hold, charge, wholesale);
}

/** Releasing what has expired or was released does no harm. */
export function release(stream: StreamView, { id, owner }: HoldName): Decision<unknown> {
  const status = holdOf(stream, id, owner)?.status;
  if (status === 'released' || status === 'expired') return { alreadyDone: holdEndKey(id) };
  const hold = openHold(stream, id, owner);
  return isProblem(hold) ? hold : HoldReleased(endOf(hold));
}

/** A download under way may outlast its session, but by no more than this. */
const DELIVERY_GRACE_MS = 24 * 60 * 60 * 1000;

const sessionOver = refusal(
  'session_ended',
  403,
  'The session has ended, so its hold cannot be extended. It can still be captured until it expires.',
);

/** A hold for a delivery, whose terms say when that counts as made. */
export const isDeliveryHold = (terms: object): boolean => 'conditions' in terms;

/** A hold for a sale, if the caller is its seller, its account's home or the operator. */
export function visibleHold(
  stream: StreamView,
  id: string,
  context: Context,
): ReturnType<typeof findHold> {
  const found = findHold(stream, id);
  // Runs and bids have holds too, which only their own features may end.
  if (!found || !('deal' in found.hold.terms)) return undefined;
  const { home } = stream.state(accountSlice) as Account;
  return maySee(context, found.hold.owner) || maySee(context, home) ? found : undefined;
}

const deliveryUnderWay = problem(
  'delivery_under_way',
  409,
  'The customer may be receiving what this hold pays for. It lapses within minutes, or end its session first.',
);

/** A release by whoever may see the hold. A home could otherwise have its customers' downloads for nothing. */
export function releaseAs(
  stream: StreamView,
  id: string,
  context: Context,
  sessionEnds: SessionEnds,
): Decision<unknown> {
  const { hold, status } = visibleHold(stream, id, context) ?? {};
  if (!hold) return holdNotFound;
  const isProtected =
    status === 'open' && isDeliveryHold(hold.terms) && !maySee(context, hold.owner);
  return isProtected && context.now < sessionEnds.of(stream, hold.session ?? '')
    ? deliveryUnderWay
    : release(stream, hold);
}

export function extend(
  stream: StreamView,
  { id, owner }: HoldName,
  { now, until }: { now: Instant; until: Instant },
  sessionEnds: SessionEnds,
): Decision<Pick<Hold, 'id' | 'expiresAt'>> {
  const hold = openHold(stream, id, owner);
  if (isProblem(hold)) return hold;
  const end = hold.session === undefined ? Infinity : sessionEnds.of(stream, hold.session);
  if (now >= end + (isDeliveryHold(hold.terms) ? DELIVERY_GRACE_MS : 0)) return sessionOver;
  const wanted = Math.max(until, Date.parse(hold.expiresAt));
  return HoldExtended({ id, expiresAt: holdExpiry(stream.state(accountSlice) as Account, wanted) });
}
