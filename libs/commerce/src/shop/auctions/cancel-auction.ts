import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { fail, Ledger, type MemberContext } from '#kernel/ledger';
import { AuctionWorkflow } from './auction-workflow.js';
import { AuctionClosed, auctionSlice, auctionStream, BID_REFUSALS, vendorsOwn } from './auction.js';

export class CancelAuction extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(CancelAuction, 'DELETE /v1/auctions/:id', {
  summary: 'Cancel an open auction, and free its bid',
  callers: ['seller'],
})
export class CancelAuctionHandler implements ICommandHandler<CancelAuction> {
  constructor(
    private readonly ledger: Ledger,
    private readonly workflow: AuctionWorkflow,
  ) {}

  async execute({ context, id }: CancelAuction): Promise<void> {
    await this.ledger.ensure(auctionStream(id), context, (stream) =>
      vendorsOwn(stream.state(auctionSlice), context).status === 'open'
        ? [AuctionClosed({ id, status: 'cancelled' })]
        : [],
    );
    if ((await this.workflow.conclude(id, context))?.status !== 'cancelled')
      fail(BID_REFUSALS.closed);
  }
}
