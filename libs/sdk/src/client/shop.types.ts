import type * as Schemas from './generated/schemas.js';
import type { Decimal } from './types.js';

export type Cash = Schemas.CashBody;
export type TokenTerms = Schemas.TokenTermsRequest;
export type Token = Schemas.TokenBody;

export type WantedTokens = { account: string } & (
  { tokens: Decimal } | { pack: string; count?: number }
);

export type TokenPurchase = Schemas.TokenPurchaseReply;
export type Contact = Schemas.ContactBody;

export type Kind = 'purchase' | 'time' | 'uses' | 'tasks';

export interface ProductTerms {
  name: string;
  currency: string;
  offers: (
    | { id: string; kind: 'purchase'; price: Decimal; conversionPrice?: Decimal }
    | { id: string; kind: Exclude<Kind, 'purchase'>; quantity: number; price: Decimal }
  )[];
}

export interface Product extends ProductTerms {
  id: string;
  stock?: number;
}

export interface Basket {
  account: string;
  /** With `entitlement`, a line extends that rental or converts it. */
  lines: readonly { product: string; offer: string; quantity?: number; entitlement?: string }[];
}

export type OrderLine = Schemas.OrderLineReply;
export type Quote = Schemas.QuoteReply;
export type Order = Schemas.OrderSummaryReply;
export type Entitlement = Schemas.EntitlementReply;
export type ProductSales = Schemas.ProductSalesReply;
export type Listing = Schemas.ListItem;
export type Bid = Schemas.BidReply;
export type Auction = Schemas.AuctionReply;
