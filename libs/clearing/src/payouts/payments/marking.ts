import {
  type Decision,
  fail,
  invalidField,
  type NewEvent,
  problem,
  type StreamView,
} from '#kernel/ledger';
import {
  lastChangeOf,
  type PaymentFacts,
  paymentNotFound,
  PaymentPaid,
  PaymentReturned,
  PaymentSent,
  paymentWithId,
  type ReturnFacts,
  type Status,
  STATUSES,
  statusKey,
} from './payment.js';
import { MarkRequest } from './payments.shapes.js';

export interface Mark extends ReturnFacts {
  readonly status: Exclude<Status, 'pending'>;
}

const tooLate = (status: Status) =>
  problem('payment_moved_on', 409, `The payment is ${status}, and cannot go back.`, 'status');

const statusOf = (stream: StreamView, id: string): Status =>
  lastChangeOf(stream, id)?.reached ?? 'pending';

const isBefore = (one: Status, other: Status): boolean =>
  STATUSES.indexOf(one) < STATUSES.indexOf(other);

export function markPayment(stream: StreamView, id: string, mark: Mark): Decision<PaymentFacts> {
  const payment = paymentWithId(stream, id);
  const status = statusOf(stream, id);
  if (!payment) return paymentNotFound;
  if (status === mark.status) return { alreadyDone: statusKey(id) };
  return isBefore(status, mark.status) ? marked(payment, mark) : tooLate(status);
}

/**
 * Marks those that are still on their way. Money that is known to have arrived comes back only a
 * payment at a time, since a slip here would pay a whole run twice.
 */
export function markOutstanding(
  stream: StreamView,
  payments: readonly PaymentFacts[],
  mark: Mark,
): NewEvent[] {
  return payments
    .filter(({ id }) => {
      const status = statusOf(stream, id);
      return status !== 'paid' && isBefore(status, mark.status);
    })
    .map((payment) => marked(payment, mark));
}

/** A payment comes back once, however often a file tells of it. */
export function applyReturn(
  stream: StreamView,
  payment: PaymentFacts,
  facts: ReturnFacts,
): NewEvent[] {
  return statusOf(stream, payment.id) === 'returned'
    ? []
    : [marked(payment, { status: 'returned', ...facts })];
}

function marked(
  { id, run, member, currency, amount }: PaymentFacts,
  { status, reason, upload }: Mark,
): NewEvent<PaymentFacts> {
  const facts = { id, run, member, currency, amount };
  if (status === 'returned') return PaymentReturned({ ...facts, reason, upload });
  return status === 'sent' ? PaymentSent(facts) : PaymentPaid(facts);
}

export function requireReasonFits({ status, reason }: MarkRequest): void {
  if (reason !== undefined && status !== 'returned') {
    fail(invalidField('reason', 'goes only with the status returned'));
  }
}
