import type { Decimal } from './types.js';

export interface Range {
  min: Decimal;
  max?: Decimal;
}

export type Bounds = Partial<Range>;

export interface ResourceTerms {
  currency: string;
  uses?: string[];
  mayUse?: string[];
  accepts?: (Bounds & { resource: string })[];
  charge?: Range;
  granteeCharges?: (Range & { grantee: string })[];
  licenseOnly?: boolean;
  secret?: string;
}

export interface Resource extends Omit<ResourceTerms, 'secret'> {
  id: string;
  owner: string;
  hasSecret: boolean;
}

export interface Bar {
  id: string;
  resource: string;
  grantee?: string;
  home: string;
  run: string;
  presented: Decimal;
  barredAt: string;
}

export interface LicenseTerms {
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone`. */
  grantee: string;
  seats?: number;
  days?: number;
  endsAt?: string;
}

export interface Fee {
  amount: Decimal;
  paid: 'ledger' | 'outside';
  account?: string;
}

export interface License extends LicenseTerms {
  id: string;
  owner: string;
  issuer: string;
  currency: string;
  fee?: Fee;
  status: 'offered' | 'active' | 'expired' | 'revoked';
  startsAt?: string;
}

export interface RunRequest {
  resource: string;
  account: string;
  accept: { min?: Decimal; max: Decimal };
  leaseSeconds?: number;
}

export interface AcquisitionRequest {
  resource: string;
  parent?: string;
  accept?: RunRequest['accept'];
}

export interface Acquired {
  id: string;
  licensed: string[];
  metered: string[];
  held: Decimal;
  secrets: Record<string, string>;
}

export interface Lease {
  id: string;
  leaseSeconds: number;
  expiresAt: string;
}

/** A resource's whole charge so far. */
export interface Presented {
  resource: string;
  amount: Decimal;
  accept?: Bounds;
  payer?: string;
}

export interface RunEnd {
  id: string;
  status: 'running' | 'finished' | 'expired';
  paid: Decimal;
  charges: {
    resource: string;
    payer: string;
    presented: Decimal;
    amount: Decimal;
    rule: 'actual' | 'minimum' | 'above_maximum' | 'outside_expected' | 'above_limit';
  }[];
}

export interface Run extends RunEnd {
  account: string;
  resource: string;
  currency: string;
  held: Decimal;
  startedAt: string;
  expiresAt: string;
  endedAt?: string;
}

export interface MeterUnit {
  code: string;
  rate: { amount: Decimal; currency: string };
}

export interface OfflineSite {
  key: string;
  name: string;
  home: string;
}
