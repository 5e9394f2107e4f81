import { type Instant, type LedgerEvent, mayRepeatSecret, timeOf } from '#kernel/ledger';
import { fieldsOf } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import type { Renewal } from './session.js';
import type { SessionDocument } from './sessions.projection.js';
import { SessionReply, TokenReply } from './sessions.shapes.js';
import { Tokens } from './tokens.js';

export function tokenReply(tokens: Tokens, event: LedgerEvent<Renewal>, now: Instant): TokenReply {
  const { id, account, expiresAt, keyId } = event.data;
  const token = mayRepeatSecret(event, now) ? tokens.seal(id, keyId) : undefined;
  return { id, token, account, expiresAt };
}

export function sessionReply(document: Document<SessionDocument>, now: Instant): SessionReply {
  const { home, sequence, ...session } = fieldsOf(document);
  const lapsed = session.status === 'live' && session.expiresAt <= timeOf(now);
  return lapsed ? { ...session, status: 'expired', endedAt: session.expiresAt } : session;
}
