import {
  type Instant,
  isProblem,
  type Problem,
  problem,
  refusal,
  type StreamView,
} from '#kernel/ledger';
import type { Mandate, Payer } from '#payments/charges';
import { liveSession } from './lifecycle.js';
import type { Session } from './session.js';

export const invalidToken = problem(
  'invalid_token',
  403,
  'This is no token of this clearing house.',
);
const usesExhausted = refusal('uses_exhausted', 403, 'The session has no uses left.');
const addressMismatch = refusal(
  'address_mismatch',
  403,
  "The session is bound to a client address, and the request's address is absent or another.",
);

/** An authentic token, as a seller presents it. */
export class SessionPayer implements Payer {
  readonly unknown = invalidToken;

  constructor(
    readonly account: string,
    readonly session: string,
    /** The request gave the address that the vault holds for the session. */
    readonly fromBoundAddress: boolean,
  ) {}

  mandate(stream: StreamView, now: Instant): Mandate | Problem {
    const session = liveSession(stream, this.session, now) ?? invalidToken;
    return isProblem(session) ? session : this.mandateIn(session);
  }

  mandateIn(session: Session): Mandate | Problem {
    if (session.bound && !this.fromBoundAddress) return addressMismatch;
    if (session.uses + session.holds >= (session.maxUses ?? Infinity)) return usesExhausted;

    const { id, serviceClass, markup, credit, confirmAbove } = session;
    const spent = session.spent + session.held;
    // A renewal may lower the credit below what is spent already.
    const creditLeft = credit === undefined ? undefined : credit > spent ? credit - spent : 0n;
    return { session: id, serviceClass, markup, creditLeft, confirmAbove };
  }
}
