// The client library's own types. Its index would bring Node's with it, and this runs in a browser.
import type { Charge, Decimal, List } from '#client/types';

export type * as Audience from '#client/audience.types';
export type * as Clearing from '#client/clearing.types';
export type * as Licensing from '#client/licensing.types';
export type * as Lookups from '#client/lookups.types';
export type * as Shop from '#client/shop.types';
export type * from '#client/types';
export type * as Webhooks from '#client/webhooks.types';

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

export interface Finding {
  readonly code: string;
  readonly stream?: string;
  readonly revision?: number;
  readonly projection?: string;
  readonly detail: string;
}

export interface Audit {
  readonly status: 'running' | 'passed' | 'failed';
  readonly startedAt: string;
  readonly finishedAt?: string;
  readonly events: number;
  readonly findings: readonly Finding[];
}

export interface LoggedEvent {
  readonly stream: string;
  readonly revision: number;
  readonly id: string;
  readonly type: string;
  readonly time: string;
  readonly actor: string;
  readonly data: object;
}

export interface ChargeStory {
  readonly charge: Charge;
  readonly steps: readonly { time: string; type: string; summary: string; data: object }[];
}

export interface BookEntry {
  readonly time: string;
  readonly type: string;
  readonly reference: string;
  readonly amount: Decimal;
}

export interface BookHistory extends List<BookEntry> {
  readonly currency: string;
  readonly asOf: string;
  readonly balance: Decimal;
}
