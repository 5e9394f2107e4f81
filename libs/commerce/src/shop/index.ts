export * from './shop.module.js';
export { AuctionClosed, AuctionListed, BidAccepted } from './auctions/auction.js';
export { CommissionPaid } from './auctions/bidding.js';
export { EntitlementUsed, OrderPlaced } from './orders/order.js';
export { ProductSet, StockAdded } from './products/product.js';
export {
  PurchaseConfirmed,
  PurchasePending,
  PurchaseRejected,
  TokensGranted,
} from './tokens/purchase.js';
export { TokenDefined, tokensSlice } from './tokens/token.js';
export { tokenReport } from './tokens/tokens.queries.js';
