import {
  ACCOUNT,
  eventType,
  type NewEvent,
  type Problem,
  refusal,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import {
  type Amount,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  reversed,
} from '#kernel/money';
import type { Charge } from './charge.js';
import { formatShares, salePostings, type Shares, sharesLess, sharesOf } from './shares.js';

/** A charge undone, in whole or part. It is in the stream of the account that paid. */
export interface Refund
  extends
    Shares<Decimal>,
    Pick<
      Charge,
      | 'account'
      | 'home'
      | 'seller'
      | 'via'
      | 'owner'
      | 'document'
      | 'session'
      | 'resource'
      | 'currency'
    > {
  readonly id: string;
  readonly charge: string;
  /** What can still be refunded afterwards, at wholesale. */
  readonly left: Decimal;
  readonly dispute?: string;
  /** The account is a card whose balance has gone to another, and the refund is to follow it. */
  readonly follows?: boolean;
  readonly postings: readonly Posting[];
}

export const Refunded = eventType<Refund>('Refunded');

const refundKey = (charge: string): string => `refund:${charge}`;

export const refundsSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'refunds',
  version: 1,
  initial: null,
  evolve: () => null,
  keys: (event) => (Refunded.is(event) ? [refundKey(event.data.charge)] : []),
};

export const exceedsCharge = (left: Amount): Problem =>
  refusal(
    'refund_exceeds_charge',
    409,
    `Only ${formatDecimal(left)} of the charge is left to refund, at wholesale.`,
  );

/** Nothing where it is refunded in full. A free charge can be so too, which ends its right. */
export function leftOf(stream: StreamView, { id, wholesale }: Charge): Amount | undefined {
  const latest = stream.recall(refundKey(id));
  return Refunded.is(latest)
    ? parseDecimal(latest.data.left) || undefined
    : parseDecimal(wholesale);
}

/**
 * Each share is what the charge's own rates give for the price before, less what they give for the
 * price after. So partial refunds that add up to a charge undo it exactly, however each is rounded.
 */
export function refund(
  stream: StreamView,
  charge: Charge,
  { amount, ...terms }: Pick<Refund, 'id' | 'dispute' | 'follows'> & { amount?: Amount },
): NewEvent<Refund> | Problem {
  const left = leftOf(stream, charge);
  if (left === undefined || (amount ?? left) > left) return exceedsCharge(left ?? 0n);
  const [before, after] = [
    sharesOf(left, charge.rates),
    sharesOf(left - (amount ?? left), charge.rates),
  ];
  const shares = sharesLess(before, after);
  const { account, home, seller, via, owner, document, session, resource, currency } = charge;
  return Refunded({
    ...terms,
    charge: charge.id,
    ...{ account, home, seller, via, owner, document, session, resource, currency },
    ...formatShares(shares),
    left: formatDecimal(after.wholesale),
    postings: reversed(salePostings(charge, shares)),
  });
}
