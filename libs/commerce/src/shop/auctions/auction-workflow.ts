import { Injectable } from '@nestjs/common';
import {
  accountStream,
  Clock,
  type Context,
  finishing,
  type Hold,
  HoldPlaced,
  Ledger,
  type LoggedEvent,
  type Problem,
  systemContext,
  Transfers,
} from '#kernel/ledger';
import { Sweeper, type Task, type TaskSource, type Workflow } from '#kernel/projections';
import {
  type Auction,
  AuctionClosed,
  auctionSlice,
  auctionStream,
  type Bid,
  BID_REFUSALS,
  BidAccepted,
  BidRefused,
  judgeBid,
} from './auction.js';
import { auctions } from './auctions.projection.js';
import { auctionOf, payWinningBid, releaseBid } from './bidding.js';

/**
 * Carries an auction's decisions to the bidders' accounts. Requests call it, and so does a process
 * manager, for those that died. Every step is safe to repeat.
 */
@Injectable()
export class AuctionWorkflow implements Workflow, TaskSource {
  readonly name = 'auction_finishing';
  readonly on = [HoldPlaced, AuctionClosed];

  constructor(
    private readonly ledger: Ledger,
    private readonly transfers: Transfers,
    private readonly clock: Clock,
    private readonly sweeper: Sweeper,
  ) {}

  tasks(): Task[] {
    const close = (due: readonly { id: string }[], context: Context) =>
      Promise.all(due.map(({ id }) => this.conclude(id, context)));
    return [
      this.sweeper.of('auction_closing', auctions, { index: 'byClose', equal: ['open'] }, close),
    ];
  }

  /** Puts a held bid to its auction, and frees whichever bid has lost. Gives the reason if that is this one. */
  async enter(hold: Hold, request: Context): Promise<Problem | undefined> {
    const context = finishing(request);
    const bid = { id: hold.id, account: hold.account, amount: hold.amount };
    const outcome = await this.ledger.execute({
      name: 'JudgeBid',
      stream: auctionStream(auctionOf(hold) ?? ''),
      context,
      request: bid,
      decide: (stream) => judgeBid(stream, bid, context.now),
    });
    await this.release(BidAccepted.is(outcome) ? outcome.data.outbids : bid, context);
    return BidRefused.is(outcome) ? BID_REFUSALS[outcome.data.reason] : undefined;
  }

  /** The auction, closed if its time is up, and with its tokens moved or freed if it is closed. */
  async conclude(id: string, context: Context): Promise<Auction | null> {
    const auction = await this.ledger.readAt(auctionStream(id), context, (stream) =>
      stream.state(auctionSlice),
    );
    const leading = auction?.leading;
    if (!leading || auction.status === 'open') return auction;
    if (auction.status === 'sold') {
      await this.ledger.ensure(accountStream(leading.account), context, (stream) =>
        payWinningBid(stream, auction, leading),
      );
      await this.transfers.finishOpen(leading.account, context, auction.id);
    } else {
      await this.release(leading, context);
    }
    return auction;
  }

  private async release(bid: Bid | undefined, context: Context): Promise<void> {
    if (bid)
      await this.ledger.ensure(accountStream(bid.account), context, (stream) =>
        releaseBid(stream, bid),
      );
  }

  async handle(event: LoggedEvent): Promise<void> {
    const context = systemContext(this.clock.now(), event.correlationId);
    if (HoldPlaced.is(event) && auctionOf(event.data)) await this.enter(event.data, context);
    if (AuctionClosed.is(event)) await this.conclude(event.data.id, context);
  }
}
