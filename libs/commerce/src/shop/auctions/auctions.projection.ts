import { change, insert, type Projection } from '#kernel/projections';
import { type Auction, auctionChangeIn, AuctionListed } from './auction.js';

type AuctionDocument = Auction & { readonly sequence: number };

export const auctions: Projection<AuctionDocument> = {
  name: 'auctions',
  version: 1,
  indexes: {
    byVendor: ['vendor', 'sequence'],
    byStatus: ['vendor', 'status', 'sequence'],
    byClose: ['status', 'closesAt'],
  },
  amounts: ['reserve', 'commission'],
  project(event) {
    if (AuctionListed.is(event))
      return [
        insert<AuctionDocument>(event.data.id, {
          ...event.data,
          status: 'open',
          sequence: event.position,
        }),
      ];
    const changed = auctionChangeIn(event);
    return changed ? [change<AuctionDocument>(changed.id, () => changed.change)] : [];
  },
};
