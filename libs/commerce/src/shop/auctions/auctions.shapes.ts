import {
  Choice,
  Fraction,
  Money,
  Name,
  Nested,
  OPTIONAL,
  PositiveMoney,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { type Auction, STATUSES } from './auction.js';

export class ListingRequest {
  @Text("The lister's account, in whose token the auction is") account!: string;
  @Text('The item. It goes into the log for ever.', { maxLength: 4000 }) description!: string;
  @Money('The least for which it sells') reserve!: Decimal;
  @Time('When bidding ends') closesAt!: string;
}

export class BidRequest {
  @Text("The bidder's account") account!: string;
  @PositiveMoney('Above the leading bid. It is held until it is outbid or the auction closes.')
  amount!: Decimal;
}

export class BidReply extends BidRequest {
  @Text('The bid') id!: string;
}

export class AuctionReply extends ListingRequest {
  @Text('The auction') id!: string;
  @Name('Its token') currency!: string;
  @Fraction("The vendor's share of the winning bid") commission!: Decimal;
  @Choice('How it stands', STATUSES) status!: string;
  @Nested('The highest bid. Where the item is sold, it has won.', BidReply, OPTIONAL)
  leading?: BidReply;
}

export function auctionReply({
  id,
  account,
  description,
  currency,
  reserve,
  closesAt,
  commission,
  status,
  leading,
}: Auction): AuctionReply {
  return { id, account, description, currency, reserve, closesAt, commission, status, leading };
}
