import { ACCOUNT, eventType, requestKey, type Slice } from '#kernel/ledger';
import type { Usage } from '#payments/sessions';

export interface Reported {
  /** Tells the upload that applied a line from those that repeat it. */
  readonly id: string;
  /** The keyed hash that the line's `id` would have as an idempotency key. */
  readonly line: string;
  readonly seller: string;
  readonly session: string;
  readonly accessedAt: string;
  readonly status: 'charged' | 'redelivered';
  readonly charge: string;
  /** What lines have used of a session since its end was recorded, this one included. */
  readonly sinceEnd?: Usage;
}

/** A line has been applied, by the events just before. */
export const AccessReported = eventType<Reported>('AccessReported');

export const sinceEndKey = (session: string): string => `reported:${session}`;

/**
 * A line takes its id's place among the idempotency keys. So of a line and an online charge with one
 * id, whichever comes second finds the first, even if that charge was still on its way.
 */
export const reportedSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'reported',
  version: 1,
  initial: null,
  evolve: () => null,
  keys(event) {
    if (!AccessReported.is(event)) return [];
    const { line, session, sinceEnd } = event.data;
    return [requestKey(line), ...(sinceEnd ? [sinceEndKey(session)] : [])];
  },
};
