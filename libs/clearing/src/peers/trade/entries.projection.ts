import type { LedgerEvent } from '#kernel/ledger';
import { insert, type Projection } from '#kernel/projections';
import { Charged, Refunded } from '#payments/charges';
import { PeerRefundBooked, PeerSaleBooked } from './booking.js';
import type { Entry } from './trade.shapes.js';

export interface Recorded extends Omit<Entry, 'by'> {
  readonly house: string;
  readonly side: 'issued' | 'booked';
  /** Of an issued charge. The first two never leave this house. */
  readonly account?: string;
  readonly session?: string;
  readonly serviceClass?: string;
}

/** What an event adds to the business between this house and a peer. */
export function recordedIn(event: LedgerEvent): Recorded | undefined {
  if (PeerSaleBooked.is(event) || PeerRefundBooked.is(event)) {
    const {
      id,
      charge,
      house,
      issuedAt: time,
      home,
      seller,
      resource,
      currency,
      wholesale,
    } = event.data;
    return {
      side: 'booked',
      kind: id === charge ? 'charge' : 'refund',
      id,
      charge,
      house,
      time,
      home,
      seller,
      resource,
      currency,
      wholesale,
    };
  }
  if (!(Charged.is(event) || Refunded.is(event)) || event.data.via === undefined) return undefined;
  const { id, via: house, home, seller, resource, currency, wholesale } = event.data;
  const line = {
    side: 'issued',
    id,
    house,
    time: event.time,
    home,
    seller,
    resource,
    currency,
    wholesale,
  } as const;
  if (Refunded.is(event)) return { ...line, kind: 'refund', charge: event.data.charge };
  const { account, session, serviceClass } = event.data;
  return { ...line, kind: 'charge', charge: id, account, session, serviceClass };
}

export const entryId = (side: Recorded['side'], id: string): string => `${side}/${id}`;

export const peerEntries: Projection<Recorded & { sequence: number }> = {
  name: 'peer_entries',
  version: 1,
  indexes: { inOrder: ['house', 'side', 'sequence'], byTime: ['house', 'side', 'time'] },
  amounts: ['wholesale'],
  project(event) {
    const recorded = recordedIn(event);
    return recorded
      ? [insert(entryId(recorded.side, recorded.id), { ...recorded, sequence: event.position })]
      : [];
  },
};
