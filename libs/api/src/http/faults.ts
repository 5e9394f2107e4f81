import { STATUS_CODES } from 'node:http';
import { type Problem, problem, ProblemError, UnknownEvent } from '#kernel/ledger';
import { StoreUnavailable } from '#stores/drivers';
import type { ProblemReply } from './route.js';

const internal = problem('internal_error', 500, 'Farthing failed. Its log has the correlation id.');

const outdated = problem(
  'release_outdated',
  503,
  'A later release has written events that this node cannot read. Send the request again.',
);
const unavailable = ({ store }: StoreUnavailable): Problem =>
  problem(
    'store_unavailable',
    503,
    `The ${store} is unavailable, and the request may or may not have taken effect. ` +
      'Send it again with the same Idempotency-Key.',
  );

/** RFC 9457. */
export function problemBody({ status, code, detail, field, redirectUrl }: Problem): ProblemReply {
  return {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    code,
    detail,
    field,
    redirectUrl,
  };
}

type Log = Record<'error' | 'warn', (facts: object, message: string) => void>;

/** Says what a caller is told of an error, and logs the rest. */
export class Faults {
  constructor(private readonly log: Log) {}

  problemOf(error: unknown, correlationId: string): Problem {
    if (error instanceof ProblemError) return error.problem;
    if (error instanceof StoreUnavailable) {
      this.log.warn({ correlationId, reason: error.message }, 'A store is unavailable');
      return unavailable(error);
    }
    if (error instanceof UnknownEvent) {
      this.log.warn({ correlationId, reason: error.message }, 'This node needs upgrading');
      return outdated;
    }
    this.log.error({ correlationId, stack: (error as Error).stack }, 'A request failed');
    return internal;
  }
}
