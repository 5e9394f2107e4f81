import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, type Instant, type MemberContext, problem, timeOf } from '#kernel/ledger';
import { type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import type { Endpoint } from '../endpoints/endpoint.js';
import { Endpoints } from '../endpoints/endpoints.js';
import { type DeliveryDocument, deliveryId, webhookDeliveries } from './deliveries.projection.js';
import type { WebhookDeliveriesQuery, WebhookDeliveryReply } from './deliveries.shapes.js';
import { restsUntil } from './round.js';

const deliveryNotFound = problem(
  'webhook_delivery_not_found',
  404,
  'No attempt to send this event to this endpoint is recorded.',
);

export class ListWebhookDeliveries extends Query<List<WebhookDeliveryReply>> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly query: WebhookDeliveriesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListWebhookDeliveries)
export class ListWebhookDeliveriesHandler implements IQueryHandler<ListWebhookDeliveries> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly readModels: ReadModels,
  ) {}

  async execute({
    context,
    id,
    query,
  }: ListWebhookDeliveries): Promise<List<WebhookDeliveryReply>> {
    const walk =
      query.status === undefined
        ? { index: 'byEndpoint', equal: [id] }
        : { index: 'byStatus', equal: [id, query.status] };
    const page = await this.readModels.page(webhookDeliveries, walk, query);
    const endpoint = await this.endpoints.get(context, id);
    return mapList(page, (delivery) => deliveryReply(delivery, endpoint, context.now));
  }
}

export class GetWebhookDelivery extends Query<WebhookDeliveryReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly event: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetWebhookDelivery)
export class GetWebhookDeliveryHandler implements IQueryHandler<GetWebhookDelivery> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly readModels: ReadModels,
  ) {}

  async execute({
    context,
    id,
    event,
    freshness,
  }: GetWebhookDelivery): Promise<WebhookDeliveryReply> {
    const delivery = await this.readModels.get(webhookDeliveries, deliveryId(id, event), freshness);
    const endpoint = await this.endpoints.get(context, id);
    return deliveryReply(delivery ?? fail(deliveryNotFound), endpoint, context.now);
  }
}

/**
 * The next attempt comes from the stream, since a pause or a rest moves it with no new attempt. The
 * endpoint is read after the delivery, so that it is never the older of the two.
 */
function deliveryReply(
  { event, type, status, attempts }: DeliveryDocument,
  endpoint: Endpoint,
  now: Instant,
): WebhookDeliveryReply {
  const pending = status === 'pending' ? endpoint.pending.get(event) : undefined;
  const dueAt = Math.max(pending?.dueAt ?? Infinity, restsUntil(endpoint), now);
  const nextAttemptAt = dueAt === Infinity ? undefined : timeOf(dueAt);
  return { event, type, status, attempts, nextAttemptAt };
}
