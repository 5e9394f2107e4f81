import { StoreUnavailable } from '#stores/drivers';
import { eventType } from './event.js';

/** Why a request was not carried out. Programs tell problems apart by `code`. */
export interface Problem {
  readonly code: string;
  /** The HTTP status. */
  readonly status: number;
  readonly detail: string;
  /** The part of the request at fault. */
  readonly field?: string;
  /** Where the customer should be sent instead. */
  readonly redirectUrl?: string;
  /** Whether a decision that ends in it is recorded in the stream. */
  readonly recorded?: boolean;
}

/** A fault in the request itself. It writes nothing. */
export function problem(code: string, status: number, detail: string, field?: string): Problem {
  return { code, status, detail, field };
}

/** A rule of a known account said no. That is history, so it is recorded as a `Refused` event. */
export function refusal(code: string, status: number, detail: string): Problem {
  return { code, status, detail, recorded: true };
}

/** `where` starts the sentence, for a field that is in a file: `line 7: `. */
export function invalidField(field: string, complaint: string, where = ''): Problem {
  return problem('invalid_request', 400, `${where}${field} ${complaint}`, field);
}

export function isProblem(value: object): value is Problem {
  return 'code' in value && 'status' in value;
}

/** It holds the answer as given, so that a repeat of the request gets the same. */
export const Refused = eventType<{
  command: string;
  code: string;
  status: number;
  detail: string;
}>('Refused');

/** Carries a problem from a handler to its caller. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';

  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function fail(reason: Problem): never {
  throw new ProblemError(reason);
}

/** Whether the same work may succeed if it is simply tried again. */
export const isPassing = (error: unknown): boolean =>
  error instanceof StoreUnavailable ||
  (error instanceof ProblemError && error.problem.status === 503);
