import {
  type Account,
  accountSlice,
  type Decision,
  endOf,
  type Hold,
  HoldCaptured,
  holdEndKey,
  holdExpiry,
  HoldExtended,
  holdOf,
  HoldReleased,
  type Instant,
  invalidField,
  isProblem,
  type NewEvent,
  openHold,
  placeHold,
  type Problem,
  type StreamView,
} from '#ledger';
import { type Amount, parseDecimal } from '#money';
import type { Charge } from './charge.js';
import { charged, type Deal } from './charging.js';
import type { Authorized } from './payer.js';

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

export function extend(
  stream: StreamView,
  { id, owner }: HoldName,
  until: Instant,
): Decision<Pick<Hold, 'id' | 'expiresAt'>> {
  const hold = openHold(stream, id, owner);
  if (isProblem(hold)) return hold;
  const wanted = Math.max(until, Date.parse(hold.expiresAt));
  return HoldExtended({ id, expiresAt: holdExpiry(stream.state(accountSlice) as Account, wanted) });
}
