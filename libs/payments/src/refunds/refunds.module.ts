import { Module } from '@nestjs/common';
import { type Feature, referencesTo } from '#kernel/projections';
import { ChargesModule } from '#payments/charges';
import {
  DISPUTE_EVENTS,
  DisputeClosed,
  DisputeContested,
  DisputeOpened,
  disputesSlice,
} from './dispute.js';
import { Follower } from './refund-forwarder.js';
import { MoveDisputeHandler, OpenDisputeHandler, RefundChargeHandler } from './refunds.commands.js';
import { RefundsController } from './refunds.controller.js';
import { disputes, refunds } from './refunds.projection.js';
import { GetDisputeHandler, ListDisputesHandler, ListRefundsHandler } from './refunds.queries.js';
import { heirSlice } from './successor.js';

/** A refund's event and arithmetic are in `charges`, beside the charge that they undo. */
export const refundsFeature: Feature = {
  events: DISPUTE_EVENTS,
  slices: [disputesSlice, heirSlice],
  projections: [refunds, disputes],
  vaultReferences: (event) =>
    DisputeOpened.is(event) || DisputeContested.is(event) || DisputeClosed.is(event)
      ? referencesTo(...Object.values(event.data.notes))
      : [],
};

@Module({
  imports: [ChargesModule],
  controllers: [RefundsController],
  providers: [
    Follower,
    RefundChargeHandler,
    OpenDisputeHandler,
    MoveDisputeHandler,
    ListRefundsHandler,
    GetDisputeHandler,
    ListDisputesHandler,
  ],
})
export class RefundsModule {}
