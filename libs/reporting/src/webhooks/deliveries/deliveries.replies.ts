import { type Instant, timeOf } from '#kernel/ledger';
import type { Endpoint } from '../endpoints/endpoint.js';
import type { DeliveryDocument } from './deliveries.projection.js';
import { WebhookDeliveryReply } from './deliveries.shapes.js';
import { restsUntil } from './round.js';

/**
 * The next attempt comes from the stream, since a pause or a rest moves it with no new attempt. The
 * endpoint is read after the delivery, so that it is never the older of the two.
 */
export function deliveryReply(
  { event, type, status, attempts }: DeliveryDocument,
  endpoint: Endpoint,
  now: Instant,
): WebhookDeliveryReply {
  const pending = status === 'pending' ? endpoint.pending.get(event) : undefined;
  const dueAt = Math.max(pending?.dueAt ?? Infinity, restsUntil(endpoint), now);
  const nextAttemptAt = dueAt === Infinity ? undefined : timeOf(dueAt);
  return { event, type, status, attempts, nextAttemptAt };
}
