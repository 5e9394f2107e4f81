import {
  eventType,
  type LedgerEvent,
  type NewEvent,
  problem,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import type { FileKind } from '../files/formats.js';
import { PAYOUTS } from '../stream.js';
import { bankUseKey } from '../terms/terms.js';

export const paymentNotFound = problem('payment_not_found', 404, 'There is no such payment.');

/** In the order in which a payment passes through them. It may skip some, and never goes back. */
export const STATUSES = ['pending', 'sent', 'paid', 'returned'] as const;
export type Status = (typeof STATUSES)[number];

/** Owed to the member, or by it where negative, as on a statement. */
export interface Owed {
  readonly member: string;
  readonly currency: string;
  readonly amount: Decimal;
}

/** Each event about a payment has all of this, so none needs another to be understood. */
export interface PaymentFacts extends Owed {
  readonly id: string;
  readonly run: number;
}

export interface Payment extends PaymentFacts {
  readonly settlement: number;
  /** Where absent, its currency has no bank format and the operator pays by other means. */
  readonly transfer?: BankTransfer;
}

export interface BankTransfer {
  readonly file: FileKind;
  readonly date: string;
  readonly bankVersion: number;
  readonly bankEntry: string;
  /** In a NACHA file, the last seven digits of its trace number. */
  readonly trace?: number;
}

export interface ReturnFacts {
  readonly reason?: string;
  /** The id of the `ReturnFileReceived` event, where a file told of the return. */
  readonly upload?: string;
}

export const PaymentOrdered = eventType<Payment>('PaymentOrdered');
export const PaymentSent = eventType<PaymentFacts>('PaymentSent');
export const PaymentPaid = eventType<PaymentFacts>('PaymentPaid');
/** Its amount is owed again. */
export const PaymentReturned = eventType<PaymentFacts & ReturnFacts>('PaymentReturned');

export const ReturnFileReceived = eventType<{ entries: number }>('ReturnFileReceived');

export type StatusChange = PaymentFacts & ReturnFacts & { readonly reached: Status };

/** What an event makes of a payment that exists already. */
export function statusChangeIn(event: NewEvent | undefined): StatusChange | undefined {
  if (PaymentSent.is(event)) return { ...event.data, reached: 'sent' };
  if (PaymentPaid.is(event)) return { ...event.data, reached: 'paid' };
  return PaymentReturned.is(event) ? { ...event.data, reached: 'returned' } : undefined;
}

const paymentKey = (id: string): string => `payment:${id}`;
const traceKey = (trace: number): string => `trace:${trace}`;
export const statusKey = (id: string): string => `status:${id}`;

/** A bank can return a payment long after it was paid, so none is ever over: all are recalled. */
export const paymentsSlice: Slice<null> = {
  category: PAYOUTS,
  name: 'payments',
  version: 1,
  initial: null,
  evolve: () => null,

  keys(event) {
    const change = statusChangeIn(event);
    if (change) return [statusKey(change.id)];
    if (!PaymentOrdered.is(event)) return [];
    const { id, transfer } = event.data;
    return [
      paymentKey(id),
      ...(transfer ? [bankUseKey(transfer.bankEntry)] : []),
      ...(transfer?.trace === undefined ? [] : [traceKey(transfer.trace)]),
    ];
  },
};

const orderIn = (event: LedgerEvent | undefined): Payment | undefined =>
  PaymentOrdered.is(event) ? event.data : undefined;

export const paymentWithId = (stream: StreamView, id: string): Payment | undefined =>
  orderIn(stream.recall(paymentKey(id)));

export const paymentWithTrace = (stream: StreamView, trace: number): Payment | undefined =>
  orderIn(stream.recall(traceKey(trace)));

export const lastChangeOf = (stream: StreamView, id: string): StatusChange | undefined =>
  statusChangeIn(stream.recall(statusKey(id)));
