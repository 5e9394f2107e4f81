import type { Decimal, List } from './types.js';

export type Dimension = 'day' | 'seller' | 'resource' | 'home' | 'serviceClass';

export interface Query extends Partial<Record<Exclude<Dimension, 'day'>, string>> {
  /** Days in UTC, such as `2030-01-31`. Both are included. */
  from?: string;
  to?: string;
  by?: readonly Dimension[];
  as?: 'seller' | 'home';
  top?: number;
  rankIn?: string;
  stale?: boolean;
}

export interface Figures {
  accesses: number;
  free: number;
  sessions: number;
  customers: number;
  /** By currency, at wholesale, and net of refunds. */
  revenue: Record<string, Decimal>;
  /** For a home. */
  retail?: Record<string, Decimal>;
}

export type Row = Figures & Partial<Record<Dimension, string>>;

export interface Report extends List<Row> {
  from: string;
  to: string;
  by: Dimension[];
  total: Figures;
}
