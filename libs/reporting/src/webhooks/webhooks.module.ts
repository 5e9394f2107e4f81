import { Module } from '@nestjs/common';
import { type Feature, referencesTo } from '#kernel/projections';
import { Backlog } from './deliveries/backlog.js';
import { WebhookDeliveriesController } from './deliveries/deliveries.controller.js';
import { webhookDeliveries } from './deliveries/deliveries.projection.js';
import {
  GetWebhookDeliveryHandler,
  ListWebhookDeliveriesHandler,
} from './deliveries/deliveries.queries.js';
import { Dispatcher } from './deliveries/dispatcher.js';
import { CancelReplayHandler, ReplayHandler } from './deliveries/replays.commands.js';
import { Courier } from './deliveries/webhook-sender.js';
import {
  ENDPOINT_EVENTS,
  EndpointChanged,
  EndpointRegistered,
  SecretRotated,
} from './endpoints/endpoint.js';
import {
  ChangeEndpointHandler,
  RegisterEndpointHandler,
  RemoveEndpointHandler,
  RotateSecretHandler,
  SetEndpointPauseHandler,
} from './endpoints/endpoints.commands.js';
import { EndpointsController } from './endpoints/endpoints.controller.js';
import { Endpoints } from './endpoints/endpoints.js';
import { webhookEndpoints } from './endpoints/endpoints.projection.js';
import { GetEndpointHandler, ListEndpointsHandler } from './endpoints/endpoints.queries.js';
import { endpointsSlice } from './endpoints/endpoints.slice.js';
import { FeedController } from './feed/feed.controller.js';
import { Feed } from './feed/feed.js';
import { feedEvents } from './feed/feed.projection.js';
import { GetFeedEventHandler, ReadFeedHandler } from './feed/feed.queries.js';

export const webhooksFeature: Feature = {
  events: ENDPOINT_EVENTS,
  slices: [endpointsSlice],
  projections: [feedEvents, webhookEndpoints, webhookDeliveries],
  vaultReferences(event) {
    if (EndpointRegistered.is(event))
      return referencesTo(event.data.urlEntry, event.data.secretEntry);
    if (EndpointChanged.is(event)) return referencesTo(event.data.urlEntry);
    return SecretRotated.is(event) ? referencesTo(event.data.secretEntry) : [];
  },
};

@Module({
  controllers: [FeedController, EndpointsController, WebhookDeliveriesController],
  providers: [
    Feed,
    ReadFeedHandler,
    GetFeedEventHandler,
    Endpoints,
    RegisterEndpointHandler,
    ChangeEndpointHandler,
    SetEndpointPauseHandler,
    RotateSecretHandler,
    RemoveEndpointHandler,
    GetEndpointHandler,
    ListEndpointsHandler,
    Backlog,
    Courier,
    Dispatcher,
    ReplayHandler,
    CancelReplayHandler,
    ListWebhookDeliveriesHandler,
    GetWebhookDeliveryHandler,
  ],
})
export class WebhooksModule {}
