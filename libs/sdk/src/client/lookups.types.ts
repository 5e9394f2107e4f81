import type * as Schemas from './generated/schemas.js';
import type { Conditions } from './types.js';

export type Caller = Schemas.CallerReply;
export type TokenSummary = Schemas.TokenSummaryReply;

export interface BooksQuery {
  owner: 'member' | 'customer' | 'resource' | 'operator' | 'transit';
  member?: string;
}

export type CardBalance = Schemas.CardAndBalanceReply;

export type RightsQuery = Conditions & ({ account: string } | { seller?: string });

export type HeldRight = Schemas.HeldRightReply;
