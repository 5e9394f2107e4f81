import {
  accountSlice,
  available,
  closedProblem,
  type Decision,
  type Instant,
  problem,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { formatDecimal, ONE } from '#kernel/money';
import { type Network, suspensionProblem } from '#payments/members';
import { addSession, type SessionTerms } from '#payments/sessions';
import { CardAuthenticated, cardSlice, challengeKey } from './card.js';

const SESSION_MS = 15 * 60 * 1000;

/** One answer for every failure that a stranger can cause, so that none shows whether a card exists. */
export const authenticationFailed = problem(
  'card_authentication_failed',
  401,
  'The card, the challenge or the response is wrong, or the challenge is used or has expired.',
);

/** A response that is known to be the card's own, to a challenge that is known to be ours. */
export interface Proof {
  readonly card: string;
  /** The ring key under which the response was right. */
  readonly keyId: string;
  readonly challenge: string;
  readonly challengeExpiresAt: Instant;
}

export function authenticate(
  stream: StreamView,
  proof: Proof,
  session: Pick<SessionTerms, 'id' | 'keyId' | 'guarded'>,
  network: Network,
  now: Instant,
): Decision<SessionTerms> {
  const [account, card] = [stream.state(accountSlice), stream.state(cardSlice)];
  if (!account || card?.id !== proof.card || card.keyId !== proof.keyId)
    return authenticationFailed;
  if (now >= proof.challengeExpiresAt || stream.recall(challengeKey(proof.challenge)))
    return authenticationFailed;
  const barred = closedProblem(account, now) ?? suspensionProblem(network, account.home);
  if (barred) return barred;

  const terms: SessionTerms = {
    ...session,
    account: account.account,
    home: account.home,
    currency: account.currency,
    serviceClass: 'card',
    markup: formatDecimal(ONE),
    bound: false,
    hasProfile: false,
    signsBills: true,
    expiresAt: timeOf(
      Math.min(now + SESSION_MS, account.expiresAt ? Date.parse(account.expiresAt) : Infinity),
    ),
    balance: formatDecimal(available(account)),
  };
  return addSession(
    stream,
    terms,
    now,
    CardAuthenticated({ challenge: proof.challenge, session: session.id }),
  );
}
