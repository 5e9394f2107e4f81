import type { Feature } from '#api/feature';
import { customerLines } from './billing.projection.js';
import { Bills } from './bills.js';
import { GetBillingController, GetBillingHandler } from './get-billing.js';
import { GetDigestController, GetDigestHandler } from './get-digest.js';

export const billingFeature: Feature = {
  projections: [customerLines],
  providers: [Bills, GetBillingHandler, GetDigestHandler],
  endpoints: {
    Billing: [GetBillingController, GetDigestController],
  },
};
