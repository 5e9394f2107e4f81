import { change, insert, type Projection } from '#kernel/projections';
import { PaymentOrdered, statusChangeIn } from './payment.js';
import { orderReply } from './payments.replies.js';
import type { PaymentReply } from './payments.shapes.js';

export type PaymentDocument = PaymentReply & { readonly sequence: number };

export const payments: Projection<PaymentDocument> = {
  name: 'payments',
  version: 1,
  indexes: {
    inOrder: ['sequence'],
    byRun: ['run', 'sequence'],
    byMember: ['member', 'sequence'],
    byStatus: ['status', 'sequence'],
  },
  amounts: ['amount'],
  project(event) {
    const { time: changedAt, position: sequence } = event;
    if (PaymentOrdered.is(event)) {
      const { id, run, settlement } = event.data;
      const origin = { run: String(run), settlement: String(settlement) };
      const fields = { ...orderReply(event.data), ...origin, changedAt, sequence };
      return [insert<PaymentDocument>(id, { ...fields, status: 'pending' })];
    }
    const changed = statusChangeIn(event);
    if (!changed) return [];
    const { id, reached: status, reason } = changed;
    return [change<PaymentDocument>(id, () => ({ status, reason, changedAt }))];
  },
};
