import { Charged, Redelivered, Refunded } from '#charges';
import { ContentAccessed } from '#gateway';
import type { LedgerEvent } from '#ledger';
import { addToDecimal, type Decimal, parseDecimal, ZERO } from '#money';
import { change, insert, type Projection, type Update } from '#projections';
import { visitorOf, withVisitors } from './visitors.js';

/** One access by a customer, or one day's anonymous accesses to a content. */
export interface Access {
  readonly day: string;
  readonly seller: string;
  /** Empty where there is no customer. */
  readonly home: string;
  readonly count: number;
  readonly free: boolean;
  /** A redelivery's event has neither of these. Its charge and its session do. */
  readonly resource?: string;
  readonly serviceClass?: string;
  readonly redelivers?: string;
  readonly session?: string;
  readonly customer?: string;
  readonly card?: boolean;
  readonly currency?: string;
  /** Both are net of refunds. */
  readonly wholesale?: Decimal;
  readonly retail?: Decimal;
}

export const dayOf = (time: string): string => time.slice(0, 10);

/**
 * Distinct counts do not add up, so no total kept here could serve another grouping, and a set of
 * customers would grow without bound. A charge is one small insert instead, and reports count.
 */
export const accesses: Projection<Access> = {
  name: 'accesses',
  version: 1,
  indexes: { byDay: ['day'], bySeller: ['seller', 'day'], byHome: ['home', 'day'] },
  amounts: ['wholesale', 'retail'],
  annotate: withVisitors((event) => Charged.is(event) || Redelivered.is(event)),

  project(event) {
    const day = dayOf(event.time);
    if (Charged.is(event)) {
      const { id, seller, resource, serviceClass, session, currency, wholesale, retail } =
        event.data;
      return [
        insert<Access>(id, {
          ...{ day, seller, resource, serviceClass, session, currency, wholesale, retail },
          ...visitorOf(event),
          count: 1,
          free: parseDecimal(wholesale) === 0n,
        }),
      ];
    }
    if (Redelivered.is(event)) {
      const { seller, session, charge: redelivers } = event.data;
      const access = { day, seller, session, redelivers, count: 1, free: true };
      return [insert<Access>(event.id, { ...access, ...visitorOf(event) })];
    }
    return Refunded.is(event) ? [refunded(event.data)] : anonymous(event, day);
  },
};

function refunded(refund: { charge: string; wholesale: Decimal; retail: Decimal }): Update<Access> {
  return change<Access>(refund.charge, ({ wholesale = ZERO, retail = ZERO }) => ({
    wholesale: addToDecimal(wholesale, -parseDecimal(refund.wholesale)),
    retail: addToDecimal(retail, -parseDecimal(refund.retail)),
  }));
}

function anonymous(event: LedgerEvent, day: string): Update<Access>[] {
  if (!ContentAccessed.is(event)) return [];
  const { content, seller, kind } = event.data;
  // The other kinds come with a charge or a redelivery, which is counted already.
  if (kind !== 'public' && kind !== 'redirect') return [];
  const none = { day, seller, home: '', resource: `/c/${content}`, count: 0, free: true };
  return [change<Access>(`${content}/${day}`, ({ count }) => ({ count: count + 1 }), none)];
}
