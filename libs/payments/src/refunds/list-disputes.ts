import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type List, ReadModels } from '#kernel/projections';
import { Vault } from '#stores/vault';
import { STATUSES } from './dispute.js';
import { disputes } from './refunds.projection.js';
import { disputeReply } from './refunds.replies.js';
import { DisputeReply } from './refunds.shapes.js';

export class ListDisputes extends PagedQuery<List<DisputeReply>> {
  context!: Context;
  @Choice('Only those that stand so', STATUSES, OPTIONAL) status?: string;
}

@QueryEndpoint(ListDisputes, 'GET /v1/disputes', {
  summary: 'List disputes, oldest first',
  callers: ['member', 'operator'],
  reply: ListOf(DisputeReply),
})
export class ListDisputesHandler implements IQueryHandler<ListDisputes> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly vault: Vault,
  ) {}

  async execute({ context: { member = '' }, ...query }: ListDisputes): Promise<List<DisputeReply>> {
    const range =
      query.status === undefined
        ? { index: 'byParty', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    const { items, next } = await this.readModels.page(disputes, range, query);
    return {
      items: await Promise.all(items.map((dispute) => disputeReply(dispute, this.vault))),
      next,
    };
  }
}
