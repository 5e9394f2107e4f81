import type * as Schemas from './generated/schemas.js';

export type { Proof, ProofVerdict, Role, Seal, SealKey } from '#sdk/seals';

export type HashedSeal = Schemas.SealReply;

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

export type Step = Schemas.StepReply;
export type Story = Schemas.StoryReply;
export type BookEntry = Schemas.BookEntryReply;
export type BookHistory = Schemas.BookHistoryReply;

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
