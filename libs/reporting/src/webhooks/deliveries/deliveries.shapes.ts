import { Choice, Count, NestedList, OPTIONAL, PageQuery, Text, Time } from '#api/http';
import { ATTEMPT_ERRORS } from '../endpoints/endpoint.js';
import { STATUSES } from './deliveries.projection.js';

export class WebhookDeliveriesQuery extends PageQuery {
  @Choice('Only those that stand so', STATUSES, OPTIONAL) status?: string;
}

class WebhookAttemptReply {
  @Time('When the request began') time!: string;
  @Count('The HTTP status of the reply', OPTIONAL) status?: number;
  @Choice('Why there was no reply', ATTEMPT_ERRORS, OPTIONAL) error?: string;
}

export class WebhookDeliveryReply {
  @Text('The event, and so the `webhook-id`') event!: string;
  @Text("The event's type") type!: string;
  @Choice('Only a replay sends a `failed` one again', STATUSES) status!: string;
  @NestedList('The last 20, oldest first', WebhookAttemptReply)
  attempts!: readonly WebhookAttemptReply[];
  @Time('For a pending one, unless the endpoint is paused', OPTIONAL) nextAttemptAt?: string;
}

export class WebhookReplayRequest {
  @Text('One event of the feed, of any type. Give this, or `from` and `to`.', OPTIONAL)
  event?: string;
  @Text("The first event of a span, of which the endpoint's types are sent", OPTIONAL)
  from?: string;
  @Text('Its last event', OPTIONAL) to?: string;
}
