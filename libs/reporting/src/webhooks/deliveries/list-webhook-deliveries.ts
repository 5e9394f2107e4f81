import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { Endpoints } from '../endpoints/endpoints.js';
import { STATUSES, webhookDeliveries } from './deliveries.projection.js';
import { deliveryReply } from './deliveries.replies.js';
import { WebhookDeliveryReply } from './deliveries.shapes.js';

export class ListWebhookDeliveries extends PagedQuery<List<WebhookDeliveryReply>> {
  context!: MemberContext;
  id!: string;
  @Choice('Only those that stand so', STATUSES, OPTIONAL) status?: string;
}

@QueryEndpoint(ListWebhookDeliveries, 'GET /v1/webhook-endpoints/:id/deliveries', {
  summary: "List an endpoint's deliveries and their attempts",
  callers: ['member'],
  reply: ListOf(WebhookDeliveryReply),
  operationId: 'listDeliveries',
})
export class ListWebhookDeliveriesHandler implements IQueryHandler<ListWebhookDeliveries> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly readModels: ReadModels,
  ) {}

  async execute({
    context,
    id,
    ...query
  }: ListWebhookDeliveries): Promise<List<WebhookDeliveryReply>> {
    const range =
      query.status === undefined
        ? { index: 'byEndpoint', equal: [id] }
        : { index: 'byStatus', equal: [id, query.status] };
    const page = await this.readModels.page(webhookDeliveries, range, query);
    const endpoint = await this.endpoints.get(context, id);
    return mapList(page, (delivery) => deliveryReply(delivery, endpoint, context.now));
  }
}
