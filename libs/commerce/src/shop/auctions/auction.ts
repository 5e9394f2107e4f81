import {
  type Decision,
  eventType,
  fail,
  type Instant,
  type MemberContext,
  type NewEvent,
  problem,
  refusal,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import { type Decimal, parseDecimal } from '#kernel/money';

export interface Listing {
  readonly id: string;
  readonly vendor: string;
  readonly currency: string;
  /** The lister's account. */
  readonly account: string;
  readonly description: string;
  readonly reserve: Decimal;
  readonly closesAt: string;
  /** The vendor's share, as it was when the item was listed. */
  readonly commission: Decimal;
}

/** Its id is that of its hold, in the bidder's stream. */
export interface Bid {
  readonly id: string;
  readonly account: string;
  readonly amount: Decimal;
}

export const STATUSES = ['open', 'sold', 'unsold', 'cancelled'] as const;

export interface Closing {
  readonly id: string;
  readonly status: Exclude<(typeof STATUSES)[number], 'open'>;
}

export const AuctionListed = eventType<Listing>('AuctionListed');
export const BidAccepted = eventType<{ auction: string; bid: Bid; outbids?: Bid }>('BidAccepted');
export const BidRefused = eventType<{
  auction: string;
  bid: Bid;
  reason: keyof typeof BID_REFUSALS;
}>('BidRefused');
export const AuctionClosed = eventType<Closing>('AuctionClosed');

export interface Auction extends Listing {
  readonly status: (typeof STATUSES)[number];
  readonly leading?: Bid;
}

const auctionNotFound = problem('auction_not_found', 404, 'The vendor has no such auction.');

export const BID_REFUSALS = {
  closed: refusal('auction_closed', 409, 'The auction is closed.'),
  low: refusal('bid_too_low', 409, 'The bid must be above the leading one.'),
};

export function auctionStream(id: string): string {
  return /^auc_[0-9a-f]{32}$/.test(id) ? `auction-${id}` : fail(auctionNotFound);
}

const bidKey = (bid: string): string => `bid:${bid}`;

/** How an event changes an auction. The stream's state and the read model both follow it. */
export function auctionChangeIn(
  event: NewEvent,
): { id: string; change: Partial<Auction> } | undefined {
  if (BidAccepted.is(event)) return { id: event.data.auction, change: { leading: event.data.bid } };
  return AuctionClosed.is(event)
    ? { id: event.data.id, change: { status: event.data.status } }
    : undefined;
}

export const auctionSlice: Slice<Auction | null> = {
  category: 'auction',
  name: 'auction',
  version: 1,
  initial: null,
  evolve: (auction, event) =>
    AuctionListed.is(event)
      ? { ...event.data, status: 'open' }
      : auction && { ...auction, ...auctionChangeIn(event)?.change },
  keys: (event) =>
    BidAccepted.is(event) || BidRefused.is(event) ? [bidKey(event.data.bid.id)] : [],
  due(auction, now) {
    if (auction?.status !== 'open' || now < Date.parse(auction.closesAt)) return [];
    const met =
      auction.leading && parseDecimal(auction.leading.amount) >= parseDecimal(auction.reserve);
    return [AuctionClosed({ id: auction.id, status: met ? 'sold' : 'unsold' })];
  },
};

/** Why the auction would turn this amount away, if it would. */
export function bidRefusal(
  { status, closesAt, leading }: Auction,
  amount: Decimal,
  now: Instant,
): keyof typeof BID_REFUSALS | undefined {
  if (status !== 'open' || now >= Date.parse(closesAt)) return 'closed';
  return leading && parseDecimal(amount) <= parseDecimal(leading.amount) ? 'low' : undefined;
}

/** However often it is asked for, a bid has one outcome. Only then may its hold be released. */
export function judgeBid(stream: StreamView, bid: Bid, now: Instant): Decision<unknown> {
  if (stream.recall(bidKey(bid.id))) return { alreadyDone: bidKey(bid.id) };
  const auction = stream.state(auctionSlice) as Auction;
  const reason = bidRefusal(auction, bid.amount, now);
  return reason
    ? BidRefused({ auction: auction.id, bid, reason })
    : BidAccepted({ auction: auction.id, bid, outbids: auction.leading });
}

export const vendorsOwn = (auction: Auction | null, { member }: MemberContext): Auction =>
  auction?.vendor === member ? auction : fail(auctionNotFound);
