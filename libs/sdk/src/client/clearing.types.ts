import type * as Schemas from './generated/schemas.js';

export type Refund = Schemas.RefundReply;
export type Complaint = Schemas.DisputeRequest;
export type Dispute = Schemas.DisputeReply;
export type Schedule = Schemas.ScheduleRequest;
export type BillingQuery = Schemas.GetBillingParameters;
export type Billing = Schemas.BillingReply;
