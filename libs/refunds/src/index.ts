export {
  type Dispute,
  DISPUTE_EVENTS,
  DisputeClosed,
  DisputeContested,
  DisputeOpened,
  DisputeReduced,
} from './dispute.js';
export * from './refunds.module.js';
