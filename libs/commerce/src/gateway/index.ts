import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import {
  ContentAccessed,
  ContentChanged,
  ContentRegistered,
  ContentRemoved,
  contentSlice,
} from './content.js';
import { contents, referrals } from './contents.projection.js';
import { deliveriesSlice, DeliveryAdmitted, DeliveryDenied, DeliveryFinished } from './delivery.js';
import { FinishDeliveryHandler } from './finish-delivery.js';
import { Gateway } from './gateway.js';
import { GetContentHandler } from './get-content.js';
import { GetPriceHandler } from './get-price.js';
import { ListReferralsHandler } from './list-referrals.js';
import { Login } from './login.js';
import { RemoveContentHandler } from './remove-content.js';
import { CheckReturnUrlHandler } from './return-url.js';
import { SearchContentsHandler } from './search-contents.js';
import { SetContentController, SetContentHandler } from './set-content.js';
import { StartDeliveryController, StartDeliveryHandler } from './start-delivery.js';
import { VisitorsController } from './visitors.controller.js';

export { DeliveryFinished, purchasesOf, usableRight } from './delivery.js';
export { finishDelivery } from './outcome.js';
export { ContentAccessed } from './content.js';

export const gatewayFeature: Feature = {
  events: [
    ContentRegistered,
    ContentChanged,
    ContentRemoved,
    ContentAccessed,
    DeliveryAdmitted,
    DeliveryDenied,
    DeliveryFinished,
  ],
  slices: [contentSlice, deliveriesSlice],
  projections: [contents, referrals],
  vaultReferences: (event) =>
    ContentRegistered.is(event) || ContentChanged.is(event)
      ? referencesTo(event.data.secrets?.entry)
      : [],
  providers: [Gateway, Login, SetContentHandler, StartDeliveryHandler],
  endpoints: {
    'The gateway': [VisitorsController, CheckReturnUrlHandler],
    'Selling content': [
      SetContentController,
      RemoveContentHandler,
      GetContentHandler,
      SearchContentsHandler,
      GetPriceHandler,
      ListReferralsHandler,
      StartDeliveryController,
      FinishDeliveryHandler,
    ],
  },
};
