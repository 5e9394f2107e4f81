import {
  type Account,
  accountSlice,
  bookOf,
  type Decision,
  endOf,
  eventType,
  fundsProblem,
  type Hold,
  HoldCaptured,
  HoldReleased,
  holdsSlice,
  memberBook,
  NEVER,
  type NewEvent,
  placeHold,
  sending,
  type StreamView,
} from '#kernel/ledger';
import {
  applyRate,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
} from '#kernel/money';
import type { Auction, Bid } from './auction.js';

/** The bidder's side of an auction. */

export const CommissionPaid = eventType<{
  auction: string;
  amount: Decimal;
  postings: readonly Posting[];
}>('CommissionPaid');

/** No member has such a name, so none can release a bid through the API for holds. */
const ownerOf = (auction: string): string => `auction:${auction}`;

export const auctionOf = ({ terms }: Hold): string | undefined =>
  (terms as { auction?: string }).auction;

/** A bid's hold ends only by what the auction records, and never by time. */
export function holdBid(
  stream: StreamView,
  account: Account,
  auction: string,
  bid: Bid,
): Decision<Hold> {
  // Only one bid can win, so a bidder who raises needs no tokens for the bids that it replaces.
  const own = [...stream.state(holdsSlice).values()].filter((hold) => auctionOf(hold) === auction);
  const replaced = own.reduce((sum, { amount }) => sum + parseDecimal(amount), 0n);
  return (
    fundsProblem({ ...account, held: account.held - replaced }, parseDecimal(bid.amount)) ??
    placeHold(stream, { ...bid, owner: ownerOf(auction), expiresAt: NEVER, terms: { auction } })
  );
}

export function releaseBid(stream: StreamView, { id }: Bid): NewEvent[] {
  const hold = stream.state(holdsSlice).get(id);
  return hold ? [HoldReleased(endOf(hold))] : [];
}

/** The commission is spent, and the rest is sent to the lister, in one append. */
export function payWinningBid(stream: StreamView, auction: Auction, { id }: Bid): NewEvent[] {
  const hold = stream.state(holdsSlice).get(id);
  if (!hold) return [];
  const winner = stream.state(accountSlice) as Account;
  const amount = parseDecimal(hold.amount);
  const commission = applyRate(amount, parseDecimal(auction.commission));
  const postings = [
    posting(bookOf(winner), memberBook(auction.vendor, 'spent'), commission, auction.currency),
  ];
  return [
    HoldCaptured(endOf(hold)),
    CommissionPaid({ auction: auction.id, amount: formatDecimal(commission), postings }),
    sending(winner, { id: auction.id, to: auction.account, amount: amount - commission }),
  ];
}
