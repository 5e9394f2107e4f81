import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import { GetBankFileController, GetBankFileHandler } from './files/get-bank-file.js';
import { GetPaymentHandler } from './payments/get-payment.js';
import { ListPaymentsHandler } from './payments/list-payments.js';
import { MarkPaymentRunHandler } from './payments/mark-payment-run.js';
import { MarkPaymentHandler } from './payments/mark-payment.js';
import {
  PaymentOrdered,
  PaymentPaid,
  PaymentReturned,
  PaymentSent,
  paymentsSlice,
  ReturnFileReceived,
} from './payments/payment.js';
import { payments } from './payments/payments.projection.js';
import {
  UploadReturnFileController,
  UploadReturnFileHandler,
} from './payments/upload-return-file.js';
import { publicEvents } from './public-events.js';
import { GetPaymentRunHandler } from './runs/get-payment-run.js';
import { ListPaymentRunsHandler } from './runs/list-payment-runs.js';
import { PaymentRunWorkflow } from './runs/payment-run-workflow.js';
import { RunReader } from './runs/run-reader.js';
import { PaymentDeferred, PaymentRunCompleted, PaymentRunStarted, runsSlice } from './runs/run.js';
import { paymentRuns } from './runs/runs.projection.js';
import { StartPaymentRunHandler } from './runs/start-payment-run.js';
import { Banks } from './terms/banks.js';
import { GetBankController, GetBankHandler } from './terms/get-bank.js';
import { GetPaymentScheduleHandler } from './terms/get-payment-schedule.js';
import { ListMinimumPayoutsHandler } from './terms/list-minimum-payouts.js';
import { SetMemberBankController, SetMemberBankHandler } from './terms/set-member-bank.js';
import { SetMinimumPayoutController, SetMinimumPayoutHandler } from './terms/set-minimum-payout.js';
import { SetOperatorBankHandler } from './terms/set-operator-bank.js';
import { SetPaymentScheduleHandler } from './terms/set-payment-schedule.js';
import { BankDetailsSet, MinimumPayoutSet, PaymentScheduleSet, termsSlice } from './terms/terms.js';

export { PaymentOrdered, PaymentPaid, PaymentReturned, PaymentSent } from './payments/payment.js';
export { PaymentDeferred, PaymentRunCompleted, PaymentRunStarted } from './runs/run.js';

export const payoutsFeature: Feature = {
  events: [
    BankDetailsSet,
    MinimumPayoutSet,
    PaymentScheduleSet,
    PaymentRunStarted,
    PaymentOrdered,
    PaymentDeferred,
    PaymentRunCompleted,
    PaymentSent,
    PaymentPaid,
    PaymentReturned,
    ReturnFileReceived,
  ],
  slices: [termsSlice, runsSlice, paymentsSlice],
  projections: [paymentRuns, payments],
  vaultReferences: (event) => (BankDetailsSet.is(event) ? referencesTo(event.data.entry) : []),
  publicEvents,
  workflows: [PaymentRunWorkflow],
  providers: [
    Banks,
    RunReader,
    GetBankFileHandler,
    UploadReturnFileHandler,
    SetMemberBankHandler,
    SetMinimumPayoutHandler,
    GetBankHandler,
  ],
  endpoints: {
    'Payouts: runs': [
      GetBankFileController,
      StartPaymentRunHandler,
      ListPaymentRunsHandler,
      GetPaymentRunHandler,
    ],
    'Payouts: payments': [
      MarkPaymentHandler,
      MarkPaymentRunHandler,
      ListPaymentsHandler,
      GetPaymentHandler,
      UploadReturnFileController,
    ],
    'Payouts: banks and terms': [
      SetOperatorBankHandler,
      SetMemberBankController,
      SetMinimumPayoutController,
      SetPaymentScheduleHandler,
      GetBankController,
      ListMinimumPayoutsHandler,
      GetPaymentScheduleHandler,
    ],
  },
};
