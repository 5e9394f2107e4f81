import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  currencyMismatch,
  fail,
  Identity,
  inactiveProblem,
  invalidField,
  isProblem,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { tokenAccount } from '../tokens/token.js';
import { Tokens } from '../tokens/tokens.js';
import { Auctioneer } from './auction-workflow.js';
import {
  AuctionClosed,
  AuctionListed,
  auctionSlice,
  auctionStream,
  BID_REFUSALS,
  bidRefusal,
  vendorsOwn,
} from './auction.js';
import {
  type AuctionReply,
  auctionReply,
  type BidReply,
  type BidRequest,
  type ListingRequest,
} from './auctions.shapes.js';
import { holdBid } from './bidding.js';

const MAX_AUCTION_MS = 366 * 24 * 60 * 60 * 1000;

export class ListItem extends Command<AuctionReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ListingRequest,
  ) {
    super();
  }
}

@CommandHandler(ListItem)
export class ListItemHandler implements ICommandHandler<ListItem> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request }: ListItem): Promise<AuctionReply> {
    const { account, token } = await this.tokens.ofAccount(context.member, request.account);
    const closesAt = Date.parse(request.closesAt);
    const timely = closesAt > context.now && closesAt <= context.now + MAX_AUCTION_MS;
    const listing = {
      ...request,
      id: this.identity.deriveNew('auc', context),
      vendor: token.vendor,
      currency: token.code,
      reserve: normalizeDecimal(request.reserve),
      closesAt: timeOf(closesAt),
      commission: token.auctionCommission,
    };
    const { data } = await this.ledger.execute({
      name: 'ListItem',
      stream: auctionStream(listing.id),
      context,
      request,
      decide: () =>
        timely
          ? (inactiveProblem(account) ?? AuctionListed(listing))
          : invalidField('closesAt', 'must be in the future, and within a year'),
    });
    return auctionReply({ ...data, status: 'open' });
  }
}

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
    private readonly auctioneer: Auctioneer,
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
    const refused = await this.auctioneer.enter(hold, context);
    return refused ? fail(refused) : { ...bid, id: hold.id };
  }
}

export class CancelAuction extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(CancelAuction)
export class CancelAuctionHandler implements ICommandHandler<CancelAuction> {
  constructor(
    private readonly ledger: Ledger,
    private readonly auctioneer: Auctioneer,
  ) {}

  async execute({ context, id }: CancelAuction): Promise<void> {
    await this.ledger.ensure(auctionStream(id), context, (stream) =>
      vendorsOwn(stream.state(auctionSlice), context).status === 'open'
        ? [AuctionClosed({ id, status: 'cancelled' })]
        : [],
    );
    if ((await this.auctioneer.conclude(id, context))?.status !== 'cancelled')
      fail(BID_REFUSALS.closed);
  }
}
