import { Choice, Count, NestedList, OPTIONAL, Text, Time } from '#api/http';
import { ATTEMPT_ERRORS } from '../endpoints/endpoint.js';
import { STATUSES } from './deliveries.projection.js';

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
