import {
  accountSlice,
  type Decision,
  eventType,
  type Instant,
  isProblem,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import { authorize, currencyProblem, type Price, quote, spendable } from '#payments/charges';
import type { Network } from '#payments/members';
import { documentProblem } from '#payments/royalties';
import { invalidToken, SessionPayer } from './session-payer.js';
import { type Session, sessionsSlice } from './session.js';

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
