import { addToDecimal, type Decimal, ZERO } from '#kernel/money';
import { change, insert, type Projection } from '#kernel/projections';
import { SessionEnded, SessionRenewed, SessionStarted, useIn } from './session.js';

export interface SessionDocument {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly serviceClass: string;
  readonly currency: string;
  readonly markup: Decimal;
  /** As recorded. One that is `live` may be past its time, until its end is recorded. */
  readonly status: 'live' | 'ended' | 'expired';
  readonly credit?: Decimal;
  readonly spent: Decimal;
  readonly maxUses?: number;
  readonly uses: number;
  readonly startedAt: string;
  readonly expiresAt: string;
  readonly endedAt?: string;
  readonly sequence: number;
}

export const sessions: Projection<SessionDocument> = {
  name: 'sessions',
  version: 1,
  indexes: {
    byHome: ['home', 'sequence'],
    byAccount: ['home', 'account', 'sequence'],
    byExpiry: ['status', 'expiresAt'],
  },
  amounts: ['markup', 'credit', 'spent'],

  project(event) {
    if (SessionStarted.is(event)) {
      const { confirmAbove, bound, hasProfile, signsBills, guarded, balance, keyId, ...terms } =
        event.data;
      const start = { startedAt: event.time, sequence: event.position };
      return [
        insert<SessionDocument>(terms.id, {
          ...terms,
          ...start,
          status: 'live',
          spent: ZERO,
          uses: 0,
        }),
      ];
    }
    if (SessionRenewed.is(event)) {
      const { id, credit, expiresAt } = event.data;
      return [change<SessionDocument>(id, () => ({ credit, expiresAt }))];
    }
    if (SessionEnded.is(event)) {
      const { id, reason, endedAt } = event.data;
      const status = reason === 'expired' ? 'expired' : 'ended';
      return [change<SessionDocument>(id, () => ({ status, endedAt }))];
    }
    const use = useIn(event);
    if (!use) return [];
    return [
      change<SessionDocument>(use.session, ({ spent, uses }) => ({
        spent: addToDecimal(spent, use.retail),
        uses: uses + use.count,
      })),
    ];
  },
};
