export {
  type Dispute,
  DisputeClosed,
  DisputeContested,
  disputeIn,
  DisputeOpened,
  DisputeReduced,
} from './dispute.js';
export * from './refunds.module.js';
export { RefundCharge } from './refunds.commands.js';
export { RefundRequest } from './refunds.shapes.js';
