import { inAccount, on, type Publication } from '#kernel/projections';
import { SessionEnded, SessionRenewed, SessionStarted } from './session.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(SessionStarted).publish('session.started', {
    home: ['id', 'account', 'serviceClass', 'currency', 'markup', 'credit', 'maxUses', 'expiresAt'],
  }),
  inAccount(SessionRenewed).publish('session.renewed', {
    home: ['id', 'account', 'credit', 'expiresAt'],
  }),
  inAccount(SessionEnded).publish('session.ended', { home: ['id', 'account', 'reason', 'endedAt'] }),
];
