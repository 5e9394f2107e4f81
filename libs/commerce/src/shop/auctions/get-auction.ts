import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type MemberContext, systemContext } from '#kernel/ledger';
import { AuctionWorkflow } from './auction-workflow.js';
import { vendorsOwn } from './auction.js';
import { AuctionReply, auctionReply } from './auctions.shapes.js';

export class GetAuction extends ItemQuery<AuctionReply> {
  context!: MemberContext;
  id!: string;
}

/** It never shows an auction as closed before its tokens have moved. */
@QueryEndpoint(GetAuction, 'GET /v1/auctions/:id', {
  summary: 'Get an auction',
  callers: ['seller'],
  reply: AuctionReply,
})
export class GetAuctionHandler implements IQueryHandler<GetAuction> {
  constructor(private readonly workflow: AuctionWorkflow) {}

  async execute({ context, id }: GetAuction): Promise<AuctionReply> {
    return auctionReply(
      vendorsOwn(
        await this.workflow.conclude(id, systemContext(context.now, context.correlationId)),
        context,
      ),
    );
  }
}
