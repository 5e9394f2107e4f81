// The client library's own types. Its index would bring code that only Node runs.
export type * as Audience from '#sdk/client/audience.types';
export type * as Audit from '#sdk/client/audit.types';
export type * as Clearing from '#sdk/client/clearing.types';
export type * as Licensing from '#sdk/client/licensing.types';
export type * as Lookups from '#sdk/client/lookups.types';
export type * as Shop from '#sdk/client/shop.types';
export type * from '#sdk/client/types';
export type * as Webhooks from '#sdk/client/webhooks.types';

interface Failure {
  readonly stream: string;
  readonly revision: number;
  readonly type: string;
  readonly message: string;
}

export interface Projection {
  readonly name: string;
  /** A process manager has none. */
  readonly version?: number;
  readonly position: number;
  readonly lagSeconds: number;
  readonly failure?: Failure;
  readonly rebuild?: { readonly percent: number; readonly failure?: Failure };
}
