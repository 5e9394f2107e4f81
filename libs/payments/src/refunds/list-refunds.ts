import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, fail } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { ChargeFinder, chargeNotFound } from '#payments/charges';
import { isParty } from './dispute.js';
import { refunds } from './refunds.projection.js';
import { refundReply } from './refunds.replies.js';
import { RefundReply } from './refunds.shapes.js';

export class ListRefunds extends PagedQuery<List<RefundReply>> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(ListRefunds, 'GET /v1/charges/:id/refunds', {
  summary: "List a charge's refunds",
  callers: ['member', 'operator'],
  reply: ListOf(RefundReply),
})
export class ListRefundsHandler implements IQueryHandler<ListRefunds> {
  constructor(
    private readonly charges: ChargeFinder,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, id: charge, ...paging }: ListRefunds): Promise<List<RefundReply>> {
    if (!isParty(context, (await this.charges.find(charge)).data)) fail(chargeNotFound);
    const page = await this.readModels.page(
      refunds,
      { index: 'byCharge', equal: [charge] },
      paging,
    );
    return mapList(page, (refund) => refundReply(refund, refund.time));
  }
}
