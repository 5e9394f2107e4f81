import type { Feature } from '#api/feature';
import { billsSlice } from './bill.js';
import { CaptureHoldHandler } from './capture-hold.js';
import { ChargeBatchController } from './charge-batch.js';
import { ChargeCustomerController, ChargeCustomerHandler } from './charge-customer.js';
import { ChargeFinder } from './charge-finder.js';
import { Charged, chargesSlice } from './charge.js';
import { ExtendHoldHandler } from './extend-hold.js';
import { GetChargeController, GetChargeHandler } from './get-charge.js';
import { GetHoldHandler } from './get-hold.js';
import { ListHeldRightsHandler } from './list-held-rights.js';
import { ListHoldsHandler } from './list-holds.js';
import { ListRightsController, ListRightsHandler } from './list-rights.js';
import { Payers } from './payer.js';
import { PlaceHoldHandler } from './place-hold.js';
import { publicEvents } from './public-events.js';
import { RedeliverController, RedeliverHandler } from './redeliver.js';
import { Refunded, refundsSlice } from './refund.js';
import { ReleaseHoldHandler } from './release-hold.js';
import { Redelivered, RightEnded, RightsListed, rightsSlice } from './right.js';
import { rights } from './rights.projection.js';

export * from './charge.js';
export { ChargeCustomer } from './charge-customer.js';
export { Redeliver } from './redeliver.js';
export * from './charges.replies.js';
export * from './charges.shapes.js';
export * from './charging.js';
export * from './payer.js';
export * from './redelivery.js';
export * from './right.js';
export * from './rights-cargo.js';
export * from './bill.js';
export * from './holding.js';
export { ExtendHold } from './extend-hold.js';
export * from './charge-finder.js';
export * from './refund.js';
export * from './relay.js';
export { GetCharge } from './get-charge.js';
export { ListRights } from './list-rights.js';
export * from './shares.js';
export { rights } from './rights.projection.js';
export { PUBLIC_DOCUMENT, PUBLIC_REFUND, PUBLIC_SALE } from './public-events.js';

export const chargesFeature: Feature = {
  events: [Charged, Refunded, Redelivered, RightsListed, RightEnded],
  slices: [chargesSlice, refundsSlice, rightsSlice, billsSlice],
  projections: [rights],
  publicEvents,
  providers: [
    Payers,
    ChargeFinder,
    ChargeCustomerHandler,
    RedeliverHandler,
    GetChargeHandler,
    ListRightsHandler,
  ],
  endpoints: {
    Charges: [
      ChargeBatchController,
      ChargeCustomerController,
      RedeliverController,
      GetChargeController,
      ListRightsController,
    ],
    Holds: [
      PlaceHoldHandler,
      CaptureHoldHandler,
      ExtendHoldHandler,
      ReleaseHoldHandler,
      GetHoldHandler,
      ListHoldsHandler,
    ],
    Lookups: [ListHeldRightsHandler],
  },
};
