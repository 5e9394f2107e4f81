import type * as Schemas from './generated/schemas.js';
import type { Decimal } from './types.js';

export type Range = Schemas.Range;

export type Bounds = Partial<Range>;

export type ResourceTerms = Schemas.ResourceChange;
export type Resource = Schemas.ResourceReply;
export type Bar = Schemas.BarReply;

export interface LicenseTerms {
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone`. */
  grantee: string;
  seats?: number;
  days?: number;
  endsAt?: string;
}

export type Fee = Schemas.FeeTerms;
export type License = Schemas.LicenseReply;
export type RunRequest = Schemas.StartRun;
export type AcquisitionRequest = Schemas.AcquireResource;

export interface Acquired {
  id: string;
  licensed: string[];
  metered: string[];
  held: Decimal;
  secrets: Record<string, string>;
}

export type Lease = Schemas.HeartbeatReply;

/** A resource's whole charge so far. */
export type Presented = Schemas.PresentedCharge;
export type RunEnd = Schemas.RunEndReply;
export type Run = Schemas.RunReply;
export type MeterUnit = Schemas.MeterUnitReply;
export type OfflineSite = Schemas.EnrolSite;
