import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, type MemberContext, problem } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { Endpoints } from '../endpoints/endpoints.js';
import { deliveryId, webhookDeliveries } from './deliveries.projection.js';
import { deliveryReply } from './deliveries.replies.js';
import { WebhookDeliveryReply } from './deliveries.shapes.js';

const deliveryNotFound = problem(
  'webhook_delivery_not_found',
  404,
  'No attempt to send this event to this endpoint is recorded.',
);

export class GetWebhookDelivery extends ItemQuery<WebhookDeliveryReply> {
  context!: MemberContext;
  id!: string;
  event!: string;
}

@QueryEndpoint(GetWebhookDelivery, 'GET /v1/webhook-endpoints/:id/deliveries/:event', {
  summary: 'Get the delivery of one event',
  callers: ['member'],
  reply: WebhookDeliveryReply,
  operationId: 'getDelivery',
})
export class GetWebhookDeliveryHandler implements IQueryHandler<GetWebhookDelivery> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly readModels: ReadModels,
  ) {}

  async execute({
    context,
    id,
    event,
    ...freshness
  }: GetWebhookDelivery): Promise<WebhookDeliveryReply> {
    const delivery = await this.readModels.get(webhookDeliveries, deliveryId(id, event), freshness);
    const endpoint = await this.endpoints.get(context, id);
    return deliveryReply(delivery ?? fail(deliveryNotFound), endpoint, context.now);
  }
}
