import type * as Schemas from './generated/schemas.js';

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

export type Figures = Schemas.Figures;

export type Row = Figures & Partial<Record<Dimension, string>>;

export type Report = Schemas.AudienceReply;
