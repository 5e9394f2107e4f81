import {
  authorize,
  currencyProblem,
  documentProblem,
  type Mandate,
  type Payer,
  type Price,
  quote,
  spendable,
} from '#charges';
import {
  accountSlice,
  type Decision,
  eventType,
  type Instant,
  isProblem,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#ledger';
import type { Network } from '#members';
import { type Decimal, formatDecimal } from '#money';
import { liveSession } from './lifecycle.js';
import { type Session, sessionsSlice } from './session.js';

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

interface Asked {
  readonly session: string;
  readonly home: string;
  readonly seller: string;
}

export interface Granted extends Asked {
  readonly valid: true;
  readonly customer: string;
  readonly serviceClass: string;
  readonly currency: string;
  readonly expiresAt: string;
  readonly hasProfile: boolean;
  readonly credit: Decimal | null;
  readonly usesLeft?: number;
  readonly quote?: {
    readonly wholesale: Decimal;
    readonly retail: Decimal;
    readonly affordable: boolean;
    readonly confirmationRequired: boolean;
  };
}

export interface Denied extends Asked {
  readonly valid: false;
  readonly reason: string;
}

export const Validated = eventType<Granted | Denied>('Validated');

export function validate(
  stream: StreamView,
  payer: SessionPayer,
  network: Network,
  request: Price & { seller: string },
  now: Instant,
): Decision<Granted | Denied> {
  const unsold = documentProblem(request.terms, network, now);
  if (unsold) return unsold;
  const account = stream.state(accountSlice);
  if (!account) return invalidToken;
  const asked = { session: payer.session, home: account.home, seller: request.seller };

  const authorized = authorize(stream, payer, network, now);
  if (isProblem(authorized)) {
    if (!authorized.recorded) return authorized;
    return Validated({ ...asked, valid: false, reason: authorized.code });
  }
  const foreign = currencyProblem(authorized, request);
  if (foreign) return Validated({ ...asked, valid: false, reason: foreign.code });
  const priced = (request.terms ?? request.price ?? request.valueClass) !== undefined;
  const quoted = priced ? quote(authorized, network, request) : undefined;
  if (quoted && isProblem(quoted)) return quoted;

  const session = stream.state(sessionsSlice).get(payer.session) as Session;
  const credit = spendable(authorized);
  return Validated({
    valid: true,
    ...asked,
    customer: account.customer,
    serviceClass: session.serviceClass,
    currency: account.currency,
    expiresAt: timeOf(session.expiresAt),
    hasProfile: session.hasProfile,
    credit: credit === undefined ? null : formatDecimal(credit),
    usesLeft:
      session.maxUses === undefined ? undefined : session.maxUses - session.uses - session.holds,
    quote: quoted && {
      wholesale: formatDecimal(quoted.wholesale),
      retail: formatDecimal(quoted.retail),
      affordable: !quoted.shortfall,
      confirmationRequired: quoted.needsConfirmation,
    },
  });
}
