import { Module } from '@nestjs/common';
import { type Feature, referencesTo } from '#kernel/projections';
import { ChargesModule } from '#payments/charges';
import { MembersModule } from '#payments/members';
import { SessionsModule } from '#payments/sessions';
import {
  ContentAccessed,
  ContentChanged,
  ContentRegistered,
  ContentRemoved,
  contentSlice,
} from './content.js';
import { RemoveContentHandler, SetContentHandler } from './contents.commands.js';
import { ContentsController } from './contents.controller.js';
import { contents, referrals } from './contents.projection.js';
import {
  GetContentHandler,
  GetPriceHandler,
  ListReferralsHandler,
  SearchContentsHandler,
} from './contents.queries.js';
import { FinishDeliveryHandler, StartDeliveryHandler } from './deliveries.commands.js';
import { DeliveriesController } from './deliveries.controller.js';
import { deliveriesSlice, DeliveryAdmitted, DeliveryDenied, DeliveryFinished } from './delivery.js';
import { Gateway } from './gateway.js';
import { Login } from './login.js';
import { CheckReturnUrlHandler } from './return-url.js';
import { VisitorsController } from './visitors.controller.js';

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
};

@Module({
  imports: [MembersModule, ChargesModule, SessionsModule],
  controllers: [ContentsController, DeliveriesController, VisitorsController],
  providers: [
    Gateway,
    Login,
    SetContentHandler,
    RemoveContentHandler,
    StartDeliveryHandler,
    FinishDeliveryHandler,
    GetContentHandler,
    SearchContentsHandler,
    GetPriceHandler,
    ListReferralsHandler,
    CheckReturnUrlHandler,
  ],
})
export class GatewayModule {}
