import { on, type Publication } from '#kernel/projections';
import { PaymentOrdered, PaymentPaid, PaymentReturned, PaymentSent } from './payments/payment.js';
import { PaymentDeferred } from './runs/run.js';

const PAYMENT = ['id', 'currency', 'amount'] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(PaymentOrdered).adding(({ transfer }) => ({ date: transfer?.date })).publish('payment.ordered', { member: [...PAYMENT, 'date'] }),
  on(PaymentDeferred).publish('payment.deferred', { member: ['currency', 'amount', 'reason'] }),
  on(PaymentSent).publish('payment.sent', { member: PAYMENT }),
  on(PaymentPaid).publish('payment.paid', { member: PAYMENT }),
  on(PaymentReturned).publish('payment.returned', { member: [...PAYMENT, 'reason'] }),
];
