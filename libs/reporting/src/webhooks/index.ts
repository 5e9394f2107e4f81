import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import { Backlog } from './deliveries/backlog.js';
import { CancelReplayController, CancelReplayHandler } from './deliveries/cancel-replay.js';
import { webhookDeliveries } from './deliveries/deliveries.projection.js';
import { Dispatcher } from './deliveries/dispatcher.js';
import { GetWebhookDeliveryHandler } from './deliveries/get-webhook-delivery.js';
import { ListWebhookDeliveriesHandler } from './deliveries/list-webhook-deliveries.js';
import { ReplayController, ReplayHandler } from './deliveries/replay.js';
import { WebhookSender } from './deliveries/webhook-sender.js';
import { ChangeEndpointController, ChangeEndpointHandler } from './endpoints/change-endpoint.js';
import {
  ENDPOINT_EVENTS,
  EndpointChanged,
  EndpointRegistered,
  SecretRotated,
} from './endpoints/endpoint.js';
import { Endpoints } from './endpoints/endpoints.js';
import { webhookEndpoints } from './endpoints/endpoints.projection.js';
import { endpointsSlice } from './endpoints/endpoints.slice.js';
import { GetEndpointHandler } from './endpoints/get-endpoint.js';
import { ListEndpointsHandler } from './endpoints/list-endpoints.js';
import { RegisterEndpointHandler } from './endpoints/register-endpoint.js';
import { RemoveEndpointHandler } from './endpoints/remove-endpoint.js';
import { RotateSecretController, RotateSecretHandler } from './endpoints/rotate-secret.js';
import {
  SetEndpointPauseController,
  SetEndpointPauseHandler,
} from './endpoints/set-endpoint-pause.js';
import { EventTypes } from './feed/event-types.js';
import { Feed } from './feed/feed.js';
import { feedProjectionOf } from './feed/feed.projection.js';
import { GetFeedEventHandler } from './feed/get-feed-event.js';
import { ReadFeedHandler } from './feed/read-feed.js';
import { publicEvents } from './public-events.js';

export const webhooksFeature: Feature = {
  events: ENDPOINT_EVENTS,
  slices: [endpointsSlice],
  projections: [webhookEndpoints, webhookDeliveries],
  vaultReferences(event) {
    if (EndpointRegistered.is(event))
      return referencesTo(event.data.urlEntry, event.data.secretEntry);
    if (EndpointChanged.is(event)) return referencesTo(event.data.urlEntry);
    return SecretRotated.is(event) ? referencesTo(event.data.secretEntry) : [];
  },
  projectionsOfAll: (features) => [feedProjectionOf(features.all('publicEvents'))],
  publicEvents,
  tasks: [Dispatcher],
  providers: [
    Feed,
    Endpoints,
    Backlog,
    WebhookSender,
    ReplayHandler,
    CancelReplayHandler,
    ChangeEndpointHandler,
    SetEndpointPauseHandler,
    RotateSecretHandler,
    EventTypes,
  ],
  endpoints: {
    Webhooks: [
      ListWebhookDeliveriesHandler,
      GetWebhookDeliveryHandler,
      ReplayController,
      CancelReplayController,
      RegisterEndpointHandler,
      ChangeEndpointController,
      SetEndpointPauseController,
      RotateSecretController,
      RemoveEndpointHandler,
      GetEndpointHandler,
      ListEndpointsHandler,
    ],
    Feed: [ReadFeedHandler, GetFeedEventHandler],
  },
};
