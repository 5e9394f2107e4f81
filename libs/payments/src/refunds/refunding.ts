import {
  type Decision,
  type Instant,
  isProblem,
  type NewEvent,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { addToDecimal, type Amount, formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import {
  type Charge,
  Charged,
  chargeKey,
  chargeNotFound,
  exceedsCharge,
  leftOf,
  type Refund,
  refund,
  RightEnded,
  rightTo,
} from '#payments/charges';
import {
  type Dispute,
  DisputeClosed,
  DisputeContested,
  disputeOf,
  DisputeOpened,
  DisputeReduced,
  isPending,
} from './dispute.js';
import { successorOf } from './successor.js';

export const disputeNotFound = problem('dispute_not_found', 404, 'There is no such dispute.');
const disputeExists = (status: string): Problem =>
  refusal('dispute_exists', 409, `The charge has a dispute already, which is ${status}.`);
const disputeOver = (status: string): Problem =>
  refusal('dispute_over', 409, `The dispute is ${status} already, and nothing was changed.`);
const exceedsDispute = refusal(
  'refund_exceeds_charge',
  409,
  'amount is more than is still disputed.',
);

function chargeOf(stream: StreamView, id: string): Charge | undefined {
  const event = stream.recall(chargeKey(id));
  return Charged.is(event) ? event.data : undefined;
}

/** A refund, and before it the end of the right if that is still here. */
function refunding(
  stream: StreamView,
  charge: Charge,
  terms: { id: string; amount?: Amount; dispute?: string },
): { before: NewEvent[]; refunded: NewEvent<Refund> } | Problem {
  const refunded = refund(stream, charge, {
    ...terms,
    follows: successorOf(stream) !== undefined || undefined,
  });
  if (isProblem(refunded)) return refunded;
  const ends = refunded.data.left === ZERO && rightTo(stream, charge.id) !== undefined;
  return { before: ends ? [RightEnded({ charge: charge.id })] : [], refunded };
}

const outstanding = ({ amount, refunded }: Dispute): Amount =>
  parseDecimal(amount) - parseDecimal(refunded);

/** A refund counts toward a dispute that is pending, and settles one that it covers. */
export function refundCharge(
  stream: StreamView,
  request: { id: string; charge: string; seller: string; amount?: Amount },
): Decision<Refund> {
  const charge = chargeOf(stream, request.charge);
  if (charge?.seller !== request.seller) return chargeNotFound;
  const latest = disputeOf(stream, charge.id);
  const dispute = latest && isPending(latest) ? latest : undefined;
  const made = refunding(stream, charge, {
    id: request.id,
    amount: request.amount,
    dispute: dispute?.id,
  });
  if (isProblem(made)) return made;
  if (!dispute) return [...made.before, made.refunded];

  const reduced = {
    ...dispute,
    refunded: addToDecimal(dispute.refunded, parseDecimal(made.refunded.data.wholesale)),
  };
  const effect =
    outstanding(reduced) > 0n
      ? DisputeReduced(reduced)
      : DisputeClosed({ ...reduced, status: 'accepted' });
  return [...made.before, effect, made.refunded];
}

export interface Complaint extends Pick<Dispute, 'id' | 'charge' | 'home' | 'reason'> {
  readonly amount?: Amount;
  readonly note?: string;
}

/** What the operator has decided is final. After any other end, what is left can be disputed again. */
export function openDispute(
  stream: StreamView,
  { id, home, reason, note, ...wanted }: Complaint,
  now: Instant,
): Decision<Dispute> {
  const charge = chargeOf(stream, wanted.charge);
  if (charge?.home !== home) return chargeNotFound;
  const earlier = disputeOf(stream, charge.id);
  if (earlier && earlier.status !== 'withdrawn' && earlier.status !== 'accepted')
    return disputeExists(earlier.status);
  const left = leftOf(stream, charge) ?? 0n;
  const { amount = left } = wanted;
  if (amount === 0n || amount > left) return exceedsCharge(left);
  const { seller, currency } = charge;
  const terms = {
    id,
    charge: charge.id,
    home,
    seller,
    currency,
    reason,
    amount: formatDecimal(amount),
  };
  return DisputeOpened({
    ...terms,
    refunded: ZERO,
    status: 'open',
    openedAt: timeOf(now),
    notes: { home: note },
  });
}

const PARTY_OF = {
  withdrawn: 'home',
  accepted: 'seller',
  contested: 'seller',
  upheld: 'operator',
  rejected: 'operator',
} as const;

export interface Move {
  readonly id: string;
  readonly status: keyof typeof PARTY_OF;
  /** Absent for the operator. */
  readonly member?: string;
  /** The id that a refund gets, and where the operator upholds a part, how much. */
  readonly refund: string;
  readonly amount?: Amount;
  readonly note?: string;
}

/** The operator need not wait for a seller that does not respond. */
export function moveDispute(
  stream: StreamView,
  { id, status, member, note, ...move }: Move,
): Decision<Dispute> {
  const dispute = disputeOf(stream, id);
  const party = PARTY_OF[status];
  if (dispute?.id !== id || (party !== 'operator' && dispute[party] !== member))
    return disputeNotFound;
  if (!isPending(dispute) || dispute.status === status) return disputeOver(dispute.status);
  const moved = {
    ...dispute,
    status,
    notes: note === undefined ? dispute.notes : { ...dispute.notes, [party]: note },
  };
  if (status === 'contested') return DisputeContested(moved);
  if (status === 'withdrawn' || status === 'rejected') return DisputeClosed(moved);

  const { amount = outstanding(dispute) } = move;
  if (amount > outstanding(dispute)) return exceedsDispute;
  const made = refunding(stream, chargeOf(stream, dispute.charge) as Charge, {
    id: move.refund,
    amount,
    dispute: id,
  });
  return isProblem(made)
    ? made
    : [
        ...made.before,
        made.refunded,
        DisputeClosed({ ...moved, refunded: addToDecimal(dispute.refunded, amount) }),
      ];
}

export const noteIn = (dispute: Dispute, status: Move['status']): string | undefined =>
  dispute.notes[PARTY_OF[status]];
