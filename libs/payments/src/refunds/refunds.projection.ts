import { change, insert, type Projection } from '#kernel/projections';
import { type Refund, Refunded } from '#payments/charges';
import { type Dispute, disputeIn } from './dispute.js';

export const refunds: Projection<Omit<Refund, 'postings'> & { time: string; sequence: number }> = {
  name: 'refunds',
  version: 1,
  indexes: { byCharge: ['charge', 'sequence'] },
  amounts: ['wholesale', 'retail', 'sellerFee', 'homeFee', 'left'],
  project(event) {
    if (!Refunded.is(event)) return [];
    const { postings, ...refund } = event.data;
    return [insert(refund.id, { ...refund, time: event.time, sequence: event.position })];
  },
};

/** Its `party` is a member that may list it, or empty for the operator. */
export type DisputeDocument = Dispute & { readonly party: string; readonly sequence: number };

export const disputes: Projection<DisputeDocument> = {
  name: 'disputes',
  version: 1,
  indexes: { byParty: ['party', 'sequence'], byStatus: ['party', 'status', 'sequence'] },
  amounts: ['amount', 'refunded'],
  project(event) {
    const dispute = disputeIn(event);
    if (!dispute) return [];
    return Array.from(new Set(['', dispute.home, dispute.seller]), (party) =>
      change<DisputeDocument>(`${dispute.id}/${party}`, () => dispute, {
        ...dispute,
        party,
        sequence: event.position,
      }),
    );
  },
};
