import { inAccount, on, type Publication } from '#kernel/projections';
import { CardIssued, CardValueExpired } from './card.js';
import { TerminalEnrolled, TerminalRevoked } from './terminal.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(CardIssued).publish('card.issued', {
    home: ['id', 'account', 'currency', 'value', 'balanceLimit', 'expiresAt'],
  }),
  inAccount(CardValueExpired).publish('card.value_expired', {
    home: ['account', 'amount', 'currency'],
  }),
  on(TerminalEnrolled).publish('terminal.enrolled', { home: ['id', 'name'] }),
  on(TerminalRevoked).within(TerminalEnrolled).publish('terminal.revoked', { home: ['id'] }),
];
