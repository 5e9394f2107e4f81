import { randomUUID } from 'node:crypto';
import type { Problem } from './problem.js';

/** Milliseconds since 1970. */
export type Instant = number;

/** RFC 3339 in UTC. Always of one length, so times sort as text. */
export const timeOf = (instant: Instant): string => new Date(instant).toISOString();

/** Who sends a command, and when. Decisions take the time from here and never from a clock. */
export interface Context {
  /** `operator`, `member:ID`, `anyone`, or `system` for what Farthing does by itself. */
  readonly actor: string;
  /** The calling member, if the caller is one. */
  readonly member?: string;
  readonly now: Instant;
  readonly correlationId: string;
  readonly idempotencyKey?: string;
  /** The caller may do nothing new, for this reason. A repeat still gets its first answer. */
  readonly barred?: Problem;
}

export interface MemberContext extends Context {
  readonly member: string;
}

/** For the steps that finish what a request has begun, which even a barred caller's repeat must take. */
export const finishing = ({ actor, now, correlationId }: Context): Context => ({
  actor,
  now,
  correlationId,
});

export function systemContext(now: Instant, correlationId: string = randomUUID()): Context {
  return { actor: 'system', now, correlationId };
}

export function operatorContext(now: Instant, correlationId: string = randomUUID()): Context {
  return { actor: 'operator', now, correlationId };
}

export function memberContext(
  member: string,
  now: Instant,
  correlationId: string = randomUUID(),
): MemberContext {
  return { actor: `member:${member}`, member, now, correlationId };
}

const SECRET_REPEAT_MS = 24 * 60 * 60 * 1000;

/** A repeated request gets the secret of its first answer for a day, and then the rest only. */
export function mayRepeatSecret(answer: { readonly time: string }, now: Instant): boolean {
  return now - Date.parse(answer.time) < SECRET_REPEAT_MS;
}
