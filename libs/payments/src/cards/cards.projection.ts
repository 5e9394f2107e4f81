import { AccountClosed, AccountReopened } from '#kernel/ledger';
import { change, insert, type Projection } from '#kernel/projections';
import { BLOCKED, type CardIssue, CardIssued } from './card.js';
import { type Terminal, TerminalEnrolled, TerminalRevoked } from './terminal.js';

export const ACTIVE = 'active';
export const NEVER = 'never';

export interface CardDocument extends Omit<CardIssue, 'postings'> {
  /** As recorded. One that is active or blocked may be past its expiry, until that is recorded. */
  readonly status: string;
  /** When its expiry is to be recorded, or `never`, which sorts after every time. */
  readonly dueAt: string;
  readonly issuedAt: string;
  readonly sequence: number;
}

export const cards: Projection<CardDocument> = {
  name: 'cards',
  version: 1,
  indexes: {
    byHome: ['home', 'sequence'],
    byDue: ['dueAt'],
    byKey: ['keyId', 'status', 'sequence'],
  },
  amounts: ['value', 'balanceLimit'],

  project(event) {
    if (CardIssued.is(event)) {
      const { postings, ...card } = event.data;
      const dueAt = card.expiresAt ?? NEVER;
      return [
        insert(card.account, {
          ...card,
          status: ACTIVE,
          dueAt,
          issuedAt: event.time,
          sequence: event.position,
        }),
      ];
    }
    if (AccountReopened.is(event))
      return [change<CardDocument>(event.data.account, () => ({ status: ACTIVE }))];
    if (!AccountClosed.is(event)) return [];
    const { account, reason: status } = event.data;
    return [
      change<CardDocument>(account, ({ dueAt }) => ({
        status,
        dueAt: status === BLOCKED ? dueAt : NEVER,
      })),
    ];
  },
};

export interface TerminalDocument extends Terminal {
  readonly status: string;
  readonly enrolledAt: string;
  readonly sequence: number;
}

export const terminals: Projection<TerminalDocument> = {
  name: 'terminals',
  version: 1,
  indexes: { byHome: ['home', 'sequence'], byKey: ['keyId', 'status', 'sequence'] },

  project(event) {
    if (TerminalRevoked.is(event))
      return [change<TerminalDocument>(event.data.id, () => ({ status: 'revoked' }))];
    if (!TerminalEnrolled.is(event)) return [];
    return [
      insert(event.data.id, {
        ...event.data,
        status: ACTIVE,
        enrolledAt: event.time,
        sequence: event.position,
      }),
    ];
  },
};
