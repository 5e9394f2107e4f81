import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import {
  DISPUTE_EVENTS,
  DisputeClosed,
  DisputeContested,
  DisputeOpened,
  disputesSlice,
} from './dispute.js';
import { GetDisputeHandler } from './get-dispute.js';
import { ListDisputesHandler } from './list-disputes.js';
import { ListRefundsHandler } from './list-refunds.js';
import { MoveDisputeController, MoveDisputeHandler } from './move-dispute.js';
import { OpenDisputeController, OpenDisputeHandler } from './open-dispute.js';
import { publicEvents } from './public-events.js';
import { RefundChargeController, RefundChargeHandler } from './refund-charge.js';
import { RefundForwarder } from './refund-forwarder.js';
import { disputes, refunds } from './refunds.projection.js';
import { successorSlice } from './successor.js';

export {
  type Dispute,
  DisputeClosed,
  DisputeContested,
  disputeIn,
  DisputeOpened,
  DisputeReduced,
} from './dispute.js';
export { RefundCharge } from './refund-charge.js';
export { RefundRequest } from './refunds.shapes.js';

/** A refund's event and arithmetic are in `charges`, beside the charge that they undo. */
export const refundsFeature: Feature = {
  events: DISPUTE_EVENTS,
  slices: [disputesSlice, successorSlice],
  projections: [refunds, disputes],
  vaultReferences: (event) =>
    DisputeOpened.is(event) || DisputeContested.is(event) || DisputeClosed.is(event)
      ? referencesTo(...Object.values(event.data.notes))
      : [],
  publicEvents,
  workflows: [RefundForwarder],
  providers: [RefundChargeHandler, OpenDisputeHandler, MoveDisputeHandler],
  endpoints: {
    'Refunds and disputes': [
      RefundChargeController,
      OpenDisputeController,
      MoveDisputeController,
      ListRefundsHandler,
      GetDisputeHandler,
      ListDisputesHandler,
    ],
  },
};
