import type { Feature } from '#api/feature';
import { referencesTo } from '#kernel/projections';
import { AuctionWorkflow } from './auctions/auction-workflow.js';
import {
  AuctionClosed,
  AuctionListed,
  auctionSlice,
  BidAccepted,
  BidRefused,
} from './auctions/auction.js';
import { auctions } from './auctions/auctions.projection.js';
import { CommissionPaid } from './auctions/bidding.js';
import { CancelAuctionHandler } from './auctions/cancel-auction.js';
import { GetAuctionHandler } from './auctions/get-auction.js';
import { ListAuctionsHandler } from './auctions/list-auctions.js';
import { ListItemHandler } from './auctions/list-item.js';
import { PlaceBidController, PlaceBidHandler } from './auctions/place-bid.js';
import { ContactSet, customerSlice, StandingSet } from './customers/customer.js';
import { GetCustomerHandler } from './customers/get-customer.js';
import { SetContactController, SetContactHandler } from './customers/set-contact.js';
import { SetStandingHandler } from './customers/set-standing.js';
import { AuthorizationCodes } from './orders/authorization-codes.js';
import { GetEntitlementHandler } from './orders/get-entitlement.js';
import { GetPublicKeyHandler } from './orders/get-public-key.js';
import { ListEntitlementsHandler } from './orders/list-entitlements.js';
import { ListOrdersHandler } from './orders/list-orders.js';
import { EntitlementUsed, OrderAbandoned, OrderPlaced, ordersSlice } from './orders/order.js';
import { entitlements, orders } from './orders/orders.projection.js';
import { PlaceOrderHandler } from './orders/place-order.js';
import { QuoteOrderHandler } from './orders/quote-order.js';
import { Quotes } from './orders/quotes.js';
import { reservations } from './orders/reservations.projection.js';
import { StockReservations } from './orders/stock-reservations.js';
import { UseEntitlementHandler } from './orders/use-entitlement.js';
import { GetProductHandler } from './products/get-product.js';
import { ListProductSalesHandler } from './products/list-product-sales.js';
import { ListProductsHandler } from './products/list-products.js';
import {
  ProductSet,
  productSlice,
  StockAdded,
  StockReleased,
  StockReserved,
  StockSold,
} from './products/product.js';
import { products, productSales } from './products/products.projection.js';
import { RestockHandler } from './products/restock.js';
import { SetProductController, SetProductHandler } from './products/set-product.js';
import { publicEvents } from './public-events.js';
import { BuyTokensHandler } from './tokens/buy-tokens.js';
import { DecidePurchaseController, DecidePurchaseHandler } from './tokens/decide-purchase.js';
import { GetTokenReportHandler } from './tokens/get-token-report.js';
import { GetTokenHandler } from './tokens/get-token.js';
import { ListTokenPurchasesHandler } from './tokens/list-token-purchases.js';
import { ListTokensHandler } from './tokens/list-tokens.js';
import {
  PurchaseConfirmed,
  PurchasePending,
  PurchaseRejected,
  purchasesSlice,
  TokensGranted,
} from './tokens/purchase.js';
import { QuoteTokensHandler } from './tokens/quote-tokens.js';
import { SetTokenController, SetTokenHandler } from './tokens/set-token.js';
import { TokenDefined, tokensSlice } from './tokens/token.js';
import { Tokens } from './tokens/tokens.js';
import { tokenPurchases } from './tokens/tokens.projection.js';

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
export { tokenReport } from './tokens/tokens.replies.js';

export const shopFeature: Feature = {
  events: [
    ...[TokenDefined, TokensGranted, PurchasePending, PurchaseConfirmed, PurchaseRejected],
    ...[ContactSet, StandingSet],
    ...[ProductSet, StockAdded, StockReserved, StockSold, StockReleased],
    ...[OrderPlaced, OrderAbandoned, EntitlementUsed],
    ...[AuctionListed, BidAccepted, BidRefused, AuctionClosed, CommissionPaid],
  ],
  slices: [tokensSlice, purchasesSlice, customerSlice, productSlice, ordersSlice, auctionSlice],
  projections: [
    tokenPurchases,
    products,
    productSales,
    reservations,
    orders,
    entitlements,
    auctions,
  ],
  vaultReferences: (event) => (ContactSet.is(event) ? referencesTo(event.data.entry) : []),
  publicEvents,
  workflows: [AuctionWorkflow],
  tasks: [AuctionWorkflow, StockReservations],
  providers: [
    Tokens,
    Quotes,
    AuthorizationCodes,
    PlaceBidHandler,
    SetContactHandler,
    SetProductHandler,
    SetTokenHandler,
    DecidePurchaseHandler,
  ],
  endpoints: {
    'The shop: auctions': [
      ListItemHandler,
      PlaceBidController,
      CancelAuctionHandler,
      GetAuctionHandler,
      ListAuctionsHandler,
    ],
    'The shop: customers': [SetContactController, SetStandingHandler, GetCustomerHandler],
    'The shop: orders': [
      PlaceOrderHandler,
      UseEntitlementHandler,
      QuoteOrderHandler,
      ListOrdersHandler,
      ListEntitlementsHandler,
      GetEntitlementHandler,
      GetPublicKeyHandler,
    ],
    'The shop: products': [
      SetProductController,
      RestockHandler,
      GetProductHandler,
      ListProductsHandler,
      ListProductSalesHandler,
    ],
    'The shop: tokens': [
      SetTokenController,
      BuyTokensHandler,
      DecidePurchaseController,
      ListTokenPurchasesHandler,
      GetTokenHandler,
      QuoteTokensHandler,
      GetTokenReportHandler,
    ],
    Lookups: [ListTokensHandler],
  },
};
