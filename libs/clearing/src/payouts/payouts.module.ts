import { Module } from '@nestjs/common';
import { type Feature, referencesTo } from '#kernel/projections';
import { MembersModule } from '#payments/members';
import { GetBankFileHandler } from './files/files.queries.js';
import {
  PaymentOrdered,
  PaymentPaid,
  PaymentReturned,
  PaymentSent,
  paymentsSlice,
  ReturnFileReceived,
} from './payments/payment.js';
import { MarkPaymentHandler, MarkPaymentRunHandler } from './payments/payments.commands.js';
import { PaymentsController } from './payments/payments.controller.js';
import { payments } from './payments/payments.projection.js';
import { GetPaymentHandler, ListPaymentsHandler } from './payments/payments.queries.js';
import { UploadReturnFileHandler } from './payments/returns.commands.js';
import { Runner } from './runs/payment-run-workflow.js';
import { RunReader } from './runs/run-reader.js';
import { PaymentDeferred, PaymentRunCompleted, PaymentRunStarted, runsSlice } from './runs/run.js';
import { StartPaymentRunHandler } from './runs/runs.commands.js';
import { PaymentRunsController } from './runs/runs.controller.js';
import { paymentRuns } from './runs/runs.projection.js';
import { GetPaymentRunHandler, ListPaymentRunsHandler } from './runs/runs.queries.js';
import { Banks } from './terms/banks.js';
import {
  SetMemberBankHandler,
  SetMinimumPayoutHandler,
  SetOperatorBankHandler,
  SetPaymentScheduleHandler,
} from './terms/terms.commands.js';
import { PayoutTermsController } from './terms/terms.controller.js';
import { BankDetailsSet, MinimumPayoutSet, PaymentScheduleSet, termsSlice } from './terms/terms.js';
import {
  GetBankHandler,
  GetPaymentScheduleHandler,
  ListMinimumPayoutsHandler,
} from './terms/terms.queries.js';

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
};

@Module({
  imports: [MembersModule],
  controllers: [PayoutTermsController, PaymentRunsController, PaymentsController],
  providers: [
    Banks,
    Runner,
    RunReader,
    SetOperatorBankHandler,
    SetMemberBankHandler,
    SetMinimumPayoutHandler,
    SetPaymentScheduleHandler,
    GetBankHandler,
    ListMinimumPayoutsHandler,
    GetPaymentScheduleHandler,
    StartPaymentRunHandler,
    ListPaymentRunsHandler,
    GetPaymentRunHandler,
    GetBankFileHandler,
    MarkPaymentHandler,
    MarkPaymentRunHandler,
    UploadReturnFileHandler,
    ListPaymentsHandler,
    GetPaymentHandler,
  ],
})
export class PayoutsModule {}
