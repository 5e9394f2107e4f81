import { EXPIRED, type Instant, timeOf } from '#kernel/ledger';
import { RETIRED } from './card.js';
import type { CardDocument } from './cards.projection.js';
import { CardReply } from './cards.shapes.js';

export function cardReply(card: Omit<CardDocument, 'dueAt' | 'sequence'>, now: Instant): CardReply {
  const { id, account, value, currency, expiresAt, balanceLimit, issuedAt } = card;
  const lapsed = card.status !== RETIRED && expiresAt !== undefined && expiresAt <= timeOf(now);
  return {
    id,
    account,
    status: lapsed ? EXPIRED : card.status,
    value,
    currency,
    expiresAt,
    balanceLimit,
    issuedAt,
  };
}
