import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { STATUSES } from './auction.js';
import { auctions } from './auctions.projection.js';
import { AuctionReply, auctionReply } from './auctions.shapes.js';

export class ListAuctions extends PagedQuery<List<AuctionReply>> {
  context!: MemberContext;
  @Choice('Only these', STATUSES, OPTIONAL) status?: string;
}

@QueryEndpoint(ListAuctions, 'GET /v1/auctions', {
  summary: "List the vendor's auctions",
  callers: ['seller'],
  reply: ListOf(AuctionReply),
})
export class ListAuctionsHandler implements IQueryHandler<ListAuctions> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, ...query }: ListAuctions): Promise<List<AuctionReply>> {
    const range =
      query.status === undefined
        ? { index: 'byVendor', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    return mapList(await this.readModels.page(auctions, range, query), auctionReply);
  }
}
