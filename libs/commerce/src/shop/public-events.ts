import { inAccount, on, pick, type Publication } from '#kernel/projections';
import { AuctionClosed, AuctionListed, BidAccepted } from './auctions/auction.js';
import { CommissionPaid } from './auctions/bidding.js';
import { EntitlementUsed, OrderPlaced } from './orders/order.js';
import { ProductSet, StockAdded } from './products/product.js';
import {
  PurchaseConfirmed,
  PurchasePending,
  PurchaseRejected,
  TokensGranted,
} from './tokens/purchase.js';
import { TokenDefined } from './tokens/token.js';

const TOKEN_PURCHASE = ['id', 'account', 'currency', 'tokens', 'cost', 'reference'] as const;
const ENTITLEMENT = ['id', 'product', 'kind', 'copies', 'remaining', 'expiresAt'] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(TokenDefined).publish('token.defined', { vendor: ['code', 'price'] }),
  inAccount(TokensGranted).publish('token.granted', { home: ['account', 'currency', 'tokens'] }),
  on(PurchasePending).publish('token_purchase.pending', { vendor: TOKEN_PURCHASE }),
  on(PurchaseConfirmed).publish('token_purchase.confirmed', { vendor: TOKEN_PURCHASE }),
  on(PurchaseRejected).publish('token_purchase.rejected', { vendor: TOKEN_PURCHASE }),
  on(ProductSet).publish('product.set', { vendor: ['id', 'name', 'currency'] }),
  on(StockAdded).publish('product.stock_added', { vendor: ['product', 'quantity', 'stock'] }),
  on(OrderPlaced)
    .adding(({ lines, entitlements }) => ({
      lines: lines.map((line) => pick(line, ['product', 'offer', 'action', 'quantity', 'price'])),
      entitlements: entitlements.map((entitlement) => pick(entitlement, ENTITLEMENT)),
    }))
    .publish('order.placed', {
      vendor: ['id', 'account', 'currency', 'total', 'lines', 'entitlements'],
    }),
  on(EntitlementUsed).adding(({ entitlement }) => entitlement).publish('entitlement.used', {
    vendor: ['id', 'account', 'product', 'quantity', 'remaining'],
  }),
  on(AuctionListed).publish('auction.listed', {
    vendor: ['id', 'account', 'description', 'currency', 'reserve', 'closesAt'],
  }),
  on(BidAccepted)
    .within(AuctionListed)
    .adding(({ bid, outbids }) => ({ ...bid, outbidAccount: outbids?.account }))
    .publish('auction.bid_accepted', {
      vendor: ['id', 'auction', 'account', 'amount', 'currency', 'outbidAccount'],
    }),
  on(AuctionClosed).within(AuctionListed).publish('auction.closed', { vendor: ['id', 'status'] }),
  inAccount(CommissionPaid).publish('auction.commission_paid', {
    home: ['auction', 'account', 'amount', 'currency'],
  }),
];
