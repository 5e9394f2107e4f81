import {
  type Instant,
  type NewEvent,
  type Problem,
  refusal,
  type StreamView,
} from '#kernel/ledger';
import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#kernel/money';
import type { Mandate, Payer } from '#payments/charges';
import { sessionEnded, sessionExpired } from './lifecycle.js';
import { invalidToken, type SessionPayer } from './session-payer.js';
import {
  type Ending,
  endingKey,
  isLive,
  type Session,
  SessionEnded,
  sessionOf,
  sessionsSlice,
  SessionStarted,
  startKey,
  useIn,
} from './session.js';

const notStarted = refusal('session_not_started', 403, 'The session had not started by then.');
const addressForgotten = refusal(
  'address_unverifiable',
  403,
  'The session was bound to an address, which was erased when it ended.',
);

export interface Usage {
  readonly spent: Decimal;
  readonly uses: number;
}

export const NO_USAGE: Usage = { spent: ZERO, uses: 0 };

export function usageWith({ spent, uses }: Usage, event: NewEvent): Usage {
  const { retail = 0n, count = 0 } = useIn(event) ?? {};
  return { spent: addToDecimal(spent, retail), uses: uses + count };
}

interface Use {
  readonly time: Instant;
  /** It may seem to come this long before the session's start, since no token exists before that. */
  readonly skewMs: number;
  /** What has been used of the session since its end was recorded. */
  readonly sinceEnd: Usage;
}

/** A token as it stood when it was used. Credit and uses are the session's in all, whenever they went. */
export class LatePayer implements Payer {
  readonly unknown = invalidToken;
  readonly account: string;

  constructor(
    private readonly holder: SessionPayer,
    private readonly use: Use,
  ) {
    this.account = holder.account;
  }

  /** The time of the use, which cannot have been before the session's start. */
  timeIn(stream: StreamView): Instant {
    const started = stream.recall(startKey(this.holder.session));
    return Math.max(this.use.time, started ? Date.parse(started.time) : 0);
  }

  mandate(stream: StreamView, now: Instant): Mandate | Problem {
    const { holder, use } = this;
    const started = stream.recall(startKey(holder.session));
    if (!SessionStarted.is(started)) return invalidToken;
    if (use.time + use.skewMs < Date.parse(started.time)) return notStarted;

    const open = stream.state(sessionsSlice).get(holder.session);
    const ended = open ? undefined : stream.recall(endingKey(holder.session));
    const ending = SessionEnded.is(ended) ? ended.data : undefined;
    const session = open ?? (ending && asItEnded(sessionOf(started.data), ending, use.sinceEnd));
    if (!session) return invalidToken;
    if (!isLive(session, use.time))
      return ending?.reason === 'requested' ? sessionEnded : sessionExpired;
    const over = ending !== undefined || !isLive(session, now);
    if (over && session.bound && !holder.fromBoundAddress) return addressForgotten;
    return holder.mandateIn(session);
  }
}

function asItEnded(started: Session, { endedAt, used }: Ending, sinceEnd: Usage): Session {
  const session = { ...started, expiresAt: Date.parse(endedAt) };
  // Where the ending does not say what was used, any limit counts as reached.
  if (!used) return { ...session, spent: started.credit ?? 0n, uses: started.maxUses ?? 0 };
  return {
    ...session,
    credit: used.credit === undefined ? undefined : parseDecimal(used.credit),
    spent: parseDecimal(used.spent) + parseDecimal(sinceEnd.spent),
    uses: used.uses + sinceEnd.uses,
  };
}
