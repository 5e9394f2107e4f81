import type * as Schemas from './generated/schemas.js';

export type FeedEvent = Schemas.FeedEventReply;
export type FeedPage = Schemas.FeedReply;
export type Terms = Schemas.EndpointRequest;
export type Span = Schemas.EndpointReplayReply;
export type Endpoint = Schemas.EndpointReply;
export type Attempt = Schemas.WebhookAttemptReply;
export type Delivery = Schemas.WebhookDeliveryReply;
