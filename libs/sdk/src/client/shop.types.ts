import type { Decimal } from './types.js';

export interface Cash {
  amount: Decimal;
  currency: string;
}

export interface TokenTerms {
  price: Cash;
  minimumPurchase?: Decimal;
  signUpGrant?: Decimal;
  packs?: { id: string; tokens: Decimal; price: Decimal }[];
  volumeDiscounts?: { from: Decimal; discount: Decimal }[];
  preferredDiscount?: Decimal;
  auctionCommission?: Decimal;
}

export interface Token extends TokenTerms {
  code: string;
}

export type WantedTokens = { account: string } & (
  { tokens: Decimal } | { pack: string; count?: number }
);

export interface TokenPurchase {
  id: string;
  account: string;
  currency: string;
  tokens: Decimal;
  cost: Cash;
  reference: string;
  status: 'pending' | 'confirmed' | 'rejected';
}

export interface Contact {
  name?: string;
  email?: string;
  phone?: string;
  address?: string;
}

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

export interface OrderLine {
  product: string;
  offer: string;
  action: 'grant' | 'extension' | 'conversion';
  quantity: number;
  price: Decimal;
}

export interface Quote {
  required: Decimal;
  available: Decimal;
  shortfall: Decimal;
  inStock: boolean;
  lines: OrderLine[];
  quote: string;
  expiresAt: string;
}

export interface Order {
  id: string;
  time: string;
  account: string;
  currency: string;
  total: Decimal;
  lines: OrderLine[];
}

export interface Entitlement {
  id: string;
  account: string;
  product: string;
  kind: Kind;
  copies?: number;
  remaining?: number;
  expiresAt?: string;
  serial: number;
  code: string;
}

export interface ProductSales extends Omit<OrderLine, 'price'> {
  currency: string;
  tokens: Decimal;
}

export interface Listing {
  account: string;
  description: string;
  reserve: Decimal;
  closesAt: string;
}

export interface Bid {
  id: string;
  account: string;
  amount: Decimal;
}

export interface Auction extends Listing {
  id: string;
  currency: string;
  commission: Decimal;
  status: 'open' | 'sold' | 'unsold' | 'cancelled';
  leading?: Bid;
}
