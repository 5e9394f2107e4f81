import type { Seal } from '#sdk/seals';
import type { Charge, Decimal, List } from './types.js';

export type { Proof, ProofVerdict, Role, Seal, SealKey } from '#sdk/seals';

export interface HashedSeal extends Seal {
  /** It stands for all of the history up to the seal's cut. */
  hash: string;
}

export interface Finding {
  code: string;
  stream?: string;
  revision?: number;
  projection?: string;
  document?: string;
  detail: string;
}

export interface Result {
  status: 'running' | 'passed' | 'failed';
  startedAt: string;
  finishedAt?: string;
  events: number;
  /** For a member it is always empty. */
  findings: Finding[];
  unexplainedTypes?: string[];
}

export interface Step {
  time: string;
  type: string;
  summary: string;
  data: Record<string, unknown>;
}

export interface Story {
  charge: Charge;
  steps: Step[];
}

export interface BookEntry {
  time: string;
  type: string;
  reference: string;
  amount: Decimal;
}

export interface BookHistory extends List<BookEntry> {
  book: string;
  currency: string;
  asOf: string;
  balance: Decimal;
}

export interface LoggedEvent {
  stream: string;
  revision: number;
  id: string;
  type: string;
  version: number;
  time: string;
  actor: string;
  correlationId: string;
  request?: { key: string; fingerprint: string };
  previousHash: string | null;
  data: Record<string, unknown>;
  hash: string;
}
