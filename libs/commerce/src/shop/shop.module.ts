import { Module } from '@nestjs/common';
import { type Feature, referencesTo } from '#kernel/projections';
import { AccountsModule } from '#payments/accounts';
import { MembersModule } from '#payments/members';
import { Auctioneer } from './auctions/auction-workflow.js';
import {
  AuctionClosed,
  AuctionListed,
  auctionSlice,
  BidAccepted,
  BidRefused,
} from './auctions/auction.js';
import {
  CancelAuctionHandler,
  ListItemHandler,
  PlaceBidHandler,
} from './auctions/auctions.commands.js';
import { AuctionsController } from './auctions/auctions.controller.js';
import { auctions } from './auctions/auctions.projection.js';
import { GetAuctionHandler, ListAuctionsHandler } from './auctions/auctions.queries.js';
import { CommissionPaid } from './auctions/bidding.js';
import { ContactSet, customerSlice, StandingSet } from './customers/customer.js';
import { SetContactHandler, SetStandingHandler } from './customers/customers.commands.js';
import { CustomersController } from './customers/customers.controller.js';
import { GetCustomerHandler } from './customers/customers.queries.js';
import { AuthorizationCodes } from './orders/authorization-codes.js';
import { EntitlementUsed, OrderAbandoned, OrderPlaced, ordersSlice } from './orders/order.js';
import { PlaceOrderHandler, UseEntitlementHandler } from './orders/orders.commands.js';
import { OrdersController } from './orders/orders.controller.js';
import { entitlements, orders } from './orders/orders.projection.js';
import {
  GetEntitlementHandler,
  GetPublicKeyHandler,
  ListEntitlementsHandler,
  ListOrdersHandler,
  QuoteOrderHandler,
} from './orders/orders.queries.js';
import { Quotes } from './orders/quotes.js';
import { reservations } from './orders/reservations.projection.js';
import { Stockroom } from './orders/stock-reservations.js';
import {
  ProductSet,
  shelfSlice,
  StockAdded,
  StockReleased,
  StockReserved,
  StockSold,
} from './products/product.js';
import { RestockHandler, SetProductHandler } from './products/products.commands.js';
import { ProductsController } from './products/products.controller.js';
import { products, productSales } from './products/products.projection.js';
import {
  GetProductHandler,
  ListProductSalesHandler,
  ListProductsHandler,
} from './products/products.queries.js';
import {
  PurchaseConfirmed,
  PurchasePending,
  PurchaseRejected,
  purchasesSlice,
  TokensGranted,
} from './tokens/purchase.js';
import { TokenDefined, tokensSlice } from './tokens/token.js';
import {
  BuyTokensHandler,
  DecidePurchaseHandler,
  SetTokenHandler,
} from './tokens/tokens.commands.js';
import { TokensController } from './tokens/tokens.controller.js';
import { Tokens } from './tokens/tokens.js';
import { tokenPurchases } from './tokens/tokens.projection.js';
import {
  GetTokenHandler,
  GetTokenReportHandler,
  ListTokenPurchasesHandler,
  QuoteTokensHandler,
} from './tokens/tokens.queries.js';

export const shopFeature: Feature = {
  events: [
    ...[TokenDefined, TokensGranted, PurchasePending, PurchaseConfirmed, PurchaseRejected],
    ...[ContactSet, StandingSet],
    ...[ProductSet, StockAdded, StockReserved, StockSold, StockReleased],
    ...[OrderPlaced, OrderAbandoned, EntitlementUsed],
    ...[AuctionListed, BidAccepted, BidRefused, AuctionClosed, CommissionPaid],
  ],
  slices: [tokensSlice, purchasesSlice, customerSlice, shelfSlice, ordersSlice, auctionSlice],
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
};

@Module({
  imports: [MembersModule, AccountsModule],
  controllers: [
    TokensController,
    CustomersController,
    ProductsController,
    OrdersController,
    AuctionsController,
  ],
  providers: [
    ...[Tokens, SetTokenHandler, BuyTokensHandler, DecidePurchaseHandler],
    ...[GetTokenHandler, GetTokenReportHandler, QuoteTokensHandler, ListTokenPurchasesHandler],
    ...[SetContactHandler, SetStandingHandler, GetCustomerHandler],
    ...[
      SetProductHandler,
      RestockHandler,
      GetProductHandler,
      ListProductsHandler,
      ListProductSalesHandler,
    ],
    ...[Stockroom, Quotes, AuthorizationCodes, PlaceOrderHandler, UseEntitlementHandler],
    ...[
      QuoteOrderHandler,
      ListOrdersHandler,
      ListEntitlementsHandler,
      GetEntitlementHandler,
      GetPublicKeyHandler,
    ],
    ...[
      Auctioneer,
      ListItemHandler,
      PlaceBidHandler,
      CancelAuctionHandler,
      GetAuctionHandler,
      ListAuctionsHandler,
    ],
  ],
})
export class ShopModule {}
