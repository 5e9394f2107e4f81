import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type MemberContext, systemContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { Auctioneer } from './auction-workflow.js';
import { vendorsOwn } from './auction.js';
import { auctions } from './auctions.projection.js';
import { type AuctionReply, auctionReply, type AuctionsQuery } from './auctions.shapes.js';

export class GetAuction extends Query<AuctionReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

/** It never shows an auction as closed before its tokens have moved. */
@QueryHandler(GetAuction)
export class GetAuctionHandler implements IQueryHandler<GetAuction> {
  constructor(private readonly auctioneer: Auctioneer) {}

  async execute({ context, id }: GetAuction): Promise<AuctionReply> {
    return auctionReply(
      vendorsOwn(
        await this.auctioneer.conclude(id, systemContext(context.now, context.correlationId)),
        context,
      ),
    );
  }
}

export class ListAuctions extends Query<List<AuctionReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: AuctionsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListAuctions)
export class ListAuctionsHandler implements IQueryHandler<ListAuctions> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, query }: ListAuctions): Promise<List<AuctionReply>> {
    const walk =
      query.status === undefined
        ? { index: 'byVendor', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    return mapList(await this.readModels.page(auctions, walk, query), auctionReply);
  }
}
