import { ACCOUNT, eventType, type Slice } from '#kernel/ledger';
import type { Decimal, Posting } from '#kernel/money';

/** A card is a prepaid account that belongs to whoever holds its key. */
export interface CardIssue {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly currency: string;
  readonly value: Decimal;
  readonly balanceLimit?: Decimal;
  readonly expiresAt?: string;
  /** The ring key from which the card's key derives. */
  readonly keyId: string;
  readonly postings: readonly Posting[];
}

export interface BillUse {
  readonly session: string;
  readonly bill: number;
}

export interface Registration extends BillUse {
  readonly id: string;
  readonly terminal: string;
  readonly expiresAt: string;
}

export const CardIssued = eventType<CardIssue>('CardIssued');

/** A challenge was answered, and cannot be again. */
export const CardAuthenticated = eventType<{ challenge: string; session: string }>(
  'CardAuthenticated',
);

/** What an expired card held has gone to its issuer. */
export const CardValueExpired = eventType<{
  account: string;
  amount: Decimal;
  postings: readonly Posting[];
}>('CardValueExpired');

/** The holder signed the transfer that follows. */
export const TransferSigned = eventType<BillUse & { transfer: string }>('TransferSigned');

export const DestinationRegistered = eventType<Registration>('DestinationRegistered');

export const BLOCKED = 'blocked';
export const RETIRED = 'retired';

export const challengeKey = (challenge: string): string => `challenge:${challenge}`;
export const registrationKey = (id: string): string => `registration:${id}`;

export type Card = Pick<CardIssue, 'id' | 'keyId'>;

export const cardSlice: Slice<Card | null> = {
  category: ACCOUNT,
  name: 'card',
  version: 1,
  initial: null,
  evolve: (card, event) =>
    CardIssued.is(event) ? { id: event.data.id, keyId: event.data.keyId } : card,
  keys(event) {
    if (CardAuthenticated.is(event)) return [challengeKey(event.data.challenge)];
    return DestinationRegistered.is(event) ? [registrationKey(event.data.id)] : [];
  },
};
