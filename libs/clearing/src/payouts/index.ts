export { PaymentOrdered, PaymentPaid, PaymentReturned, PaymentSent } from './payments/payment.js';
export * from './payouts.module.js';
export { PaymentDeferred, PaymentRunCompleted, PaymentRunStarted } from './runs/run.js';
