import { insert, type Projection } from '#kernel/projections';
import { PaymentRunStarted } from './run.js';

export const paymentRuns: Projection<{ run: number; settlement: number; createdAt: string }> = {
  name: 'payment_runs',
  version: 1,
  indexes: { byNumber: ['run'], bySettlement: ['settlement', 'run'] },
  project(event) {
    if (!PaymentRunStarted.is(event)) return [];
    const { run, settlement } = event.data;
    return [insert(String(run), { run, settlement, createdAt: event.time })];
  },
};
