import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import {
  accountStream,
  currencyMismatch,
  fail,
  Identity,
  invalidField,
  isProblem,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { tokenAccount } from '../tokens/token.js';
import { AuctionWorkflow } from './auction-workflow.js';
import { auctionSlice, auctionStream, BID_REFUSALS, bidRefusal, vendorsOwn } from './auction.js';
import { BidReply, BidRequest } from './auctions.shapes.js';
import { holdBid } from './bidding.js';

export class PlaceBid extends Command<BidReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: BidRequest & { auction: string },
  ) {
    super();
  }
}

/** The tokens are held first, so that no bid can lead without them. */
@CommandHandler(PlaceBid)
export class PlaceBidHandler implements ICommandHandler<PlaceBid> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly workflow: AuctionWorkflow,
  ) {}

  async execute({ context, request }: PlaceBid): Promise<BidReply> {
    const name = accountStream(request.account);
    const auction = vendorsOwn(
      await this.ledger.read(auctionStream(request.auction), (stream) =>
        stream.state(auctionSlice),
      ),
      context,
    );
    if (request.account === auction.account)
      fail(invalidField('account', "must not be the lister's"));
    const bid = {
      id: this.identity.mint('bid', request.account),
      account: request.account,
      amount: normalizeDecimal(request.amount),
    };
    const hopeless = bidRefusal(auction, bid.amount, context.now);

    const { data: hold } = await this.ledger.execute({
      name: 'PlaceBid',
      stream: name,
      context,
      request,
      decide(stream) {
        const account = tokenAccount(stream, context.member);
        if (isProblem(account)) return account;
        if (account.currency !== auction.currency) return { ...currencyMismatch, field: 'account' };
        return hopeless ? BID_REFUSALS[hopeless] : holdBid(stream, account, auction.id, bid);
      },
    });
    const refused = await this.workflow.enter(hold, context);
    return refused ? fail(refused) : { ...bid, id: hold.id };
  }
}

@Controller()
export class PlaceBidController extends BusController {
  @Route('POST /v1/auctions/:id/bids', {
    summary: 'Bid',
    callers: ['seller'],
    reply: BidReply,
    creates: true,
  })
  placeBid(
    @Caller() context: MemberContext,
    @Param('id') auction: string,
    @Body() request: BidRequest,
  ) {
    return this.commands.execute(new PlaceBid(context, { ...request, auction }));
  }
}
