import type { Admission, Card, Conditions, Decimal, Right } from './types.js';

export interface Caller {
  /** Absent for the operator. */
  member?: Admission & { suspended: boolean };
  time: string;
}

export interface TokenSummary {
  code: string;
  vendor: string;
  price: Decimal;
  priceCurrency: string;
  issued: Decimal;
  spent: Decimal;
  outstanding: Decimal;
}

export interface BooksQuery {
  owner: 'member' | 'customer' | 'resource' | 'operator' | 'transit';
  member?: string;
}

export interface CardBalance extends Card {
  home: string;
  balance: Decimal;
}

export type RightsQuery = Conditions & ({ account: string } | { seller?: string });

export interface HeldRight extends Right {
  seller: string;
}
