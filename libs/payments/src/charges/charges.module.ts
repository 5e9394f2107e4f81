import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { MembersModule } from '#payments/members';
import { billsSlice } from './bill.js';
import { BatchController } from './charge-batch.js';
import { ChargeFinder } from './charge-finder.js';
import { Charged, chargesSlice } from './charge.js';
import { ChargeCustomerHandler, RedeliverHandler } from './charges.commands.js';
import { ChargesController } from './charges.controller.js';
import { GetChargeHandler, ListRightsHandler } from './charges.queries.js';
import { DocumentSigned } from './document.js';
import { SignDocumentHandler } from './documents.commands.js';
import { DocumentsController } from './documents.controller.js';
import {
  CaptureHoldHandler,
  ExtendHoldHandler,
  PlaceHoldHandler,
  ReleaseHoldHandler,
} from './holds.commands.js';
import { HoldsController } from './holds.controller.js';
import { GetHoldHandler, ListHoldsHandler } from './holds.queries.js';
import { Identifiers } from './identifiers.js';
import { Payers } from './payer.js';
import { Refunded, refundsSlice } from './refund.js';
import { Relay } from './relay.js';
import { Redelivered, RightEnded, RightsListed, rightsSlice } from './right.js';
import { rights } from './rights.projection.js';

export const chargesFeature: Feature = {
  events: [Charged, Refunded, Redelivered, RightsListed, RightEnded, DocumentSigned],
  slices: [chargesSlice, refundsSlice, rightsSlice, billsSlice],
  projections: [rights],
};

@Module({
  imports: [MembersModule],
  controllers: [BatchController, ChargesController, HoldsController, DocumentsController],
  providers: [
    Payers,
    Relay,
    ChargeFinder,
    Identifiers,
    SignDocumentHandler,
    ChargeCustomerHandler,
    RedeliverHandler,
    GetChargeHandler,
    ListRightsHandler,
    PlaceHoldHandler,
    CaptureHoldHandler,
    ExtendHoldHandler,
    ReleaseHoldHandler,
    GetHoldHandler,
    ListHoldsHandler,
  ],
  exports: [Payers, Relay, ChargeFinder, Identifiers],
})
export class ChargesModule {}
