import {
  accountAt,
  AccountOpened,
  accountSlice,
  type AccountTerms,
  type Decision,
  type Instant,
  type NewEvent,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import type { Member } from '#payments/members';
import { profileEntry } from './profiles.js';
import {
  type Ending,
  endingKey,
  isLive,
  type Renewal,
  type Session,
  SessionEnded,
  SessionRenewed,
  sessionsSlice,
  SessionStarted,
  type SessionTerms,
} from './session.js';

const MAX_OPEN_SESSIONS = 10_000;
const MAX_EXPIRIES_AT_ONCE = 200;

export const sessionNotFound = problem('session_not_found', 404, 'There is no such session.');
export const unknownServiceClass = problem(
  'unknown_service_class',
  422,
  'serviceClass is not one of this home.',
  'serviceClass',
);
const tooManySessions = refusal(
  'too_many_sessions',
  409,
  `An account may have ${MAX_OPEN_SESSIONS} sessions at once: end one.`,
);
const sessionOver = refusal('session_over', 409, 'The session is over. Start a new one.');

const notRenewable = refusal(
  'session_not_renewable',
  409,
  "A card's session cannot be renewed: the card authenticates again.",
);

export const sessionExpired = refusal('session_expired', 403, 'The session has expired.');
export const sessionEnded = refusal('session_ended', 403, 'The session was ended.');

/** The session, or why it is over. Nothing, if the stream never had it. */
export function liveSession(
  stream: StreamView,
  id: string,
  now: Instant,
): Session | Problem | undefined {
  const session = stream.state(sessionsSlice).get(id);
  if (session) return isLive(session, now) ? session : sessionExpired;
  const ended = stream.recall(endingKey(id));
  if (!SessionEnded.is(ended)) return undefined;
  return ended.data.reason === 'expired' ? sessionExpired : sessionEnded;
}

export function endOfSession(stream: StreamView, id: string): Instant {
  const session = stream.state(sessionsSlice).get(id);
  if (session) return session.expiresAt;
  const ended = stream.recall(endingKey(id));
  return SessionEnded.is(ended) ? Date.parse(ended.data.endedAt) : -Infinity;
}

/** Opens a postpaid account first, unless the user has one of either kind. */
export function startSession(
  stream: StreamView,
  account: Omit<AccountTerms, 'prepaid'>,
  terms: SessionTerms,
  now: Instant,
): Decision<SessionTerms> {
  if (!stream.state(accountSlice)) {
    return [AccountOpened({ ...account, prepaid: false }), SessionStarted(terms)];
  }
  return addSession(stream, terms, now);
}

/** Starts a session on an account that exists, after any events that lead up to it. */
export function addSession(
  stream: StreamView,
  terms: SessionTerms,
  now: Instant,
  ...before: NewEvent[]
): Decision<SessionTerms> {
  const expiries = expireSessions(stream, now);
  if (stream.state(sessionsSlice).size - expiries.length >= MAX_OPEN_SESSIONS)
    return tooManySessions;
  return [...expiries, ...before, SessionStarted(terms)];
}

/** Records the end of sessions whose time is up. They stopped working without it. */
export function expireSessions(stream: StreamView, now: Instant): NewEvent<Ending>[] {
  return [...stream.state(sessionsSlice).values()]
    .filter((session) => !isLive(session, now))
    .slice(0, MAX_EXPIRIES_AT_ONCE)
    .map((session) => ending(session, now));
}

export function endSession(
  stream: StreamView,
  { home, id }: { home: string; id: string },
  now: Instant,
): Decision<Ending> {
  if (!accountAt(home, stream)) return sessionNotFound;
  const session = stream.state(sessionsSlice).get(id);
  if (session) return ending(session, now);
  return stream.recall(endingKey(id)) ? { alreadyDone: endingKey(id) } : sessionNotFound;
}

/** When a session that is renewed now would expire. A renewal never shortens one. */
export function renewedExpiry(home: Member, session: Session, now: Instant): Instant {
  const seconds = home.serviceClasses.get(session.serviceClass)?.sessionSeconds ?? 0;
  return Math.max(session.expiresAt, now + seconds * 1000);
}

/** What was spent still counts, so renewing alone gives no more credit. */
export function renewSession(
  stream: StreamView,
  home: Member,
  { id, credit, keyId }: { id: string; credit?: Decimal; keyId: string },
  now: Instant,
): Decision<Renewal> {
  const account = accountAt(home.id, stream);
  if (!account) return sessionNotFound;
  const session = stream.state(sessionsSlice).get(id);
  if (!session) return stream.recall(endingKey(id)) ? sessionOver : sessionNotFound;
  if (!isLive(session, now)) return sessionOver;
  if (session.billKeyId !== undefined) return notRenewable;
  return SessionRenewed({
    id,
    account: account.account,
    credit: credit ?? (session.credit === undefined ? undefined : formatDecimal(session.credit)),
    expiresAt: timeOf(renewedExpiry(home, session, now)),
    keyId,
  });
}

function ending(session: Session, now: Instant): NewEvent<Ending> {
  const { id, hasProfile, expiresAt, credit, spent, held, uses, holds } = session;
  const reason = isLive(session, now) ? 'requested' : 'expired';
  return SessionEnded({
    id,
    erases: hasProfile ? [profileEntry(id)] : undefined,
    reason,
    endedAt: timeOf(Math.min(now, expiresAt)),
    used: {
      credit: credit === undefined ? undefined : formatDecimal(credit),
      spent: formatDecimal(spent + held),
      uses: uses + holds,
    },
  });
}
