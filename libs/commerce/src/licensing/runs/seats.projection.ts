import { timeOf } from '#kernel/ledger';
import { change, insert, type Projection } from '#kernel/projections';
import { ResourcesAcquired, RunStarted } from './run.js';
import { type Seat, SeatFreed, SeatTaken } from './seat.js';

/** Longer than a request and its client's retries take. */
const CLAIM_MS = 60_000;

type SeatDocument = Seat & { readonly status: string; readonly lapsesAt: string };

export const seats: Projection<SeatDocument> = {
  name: 'seats',
  version: 1,
  indexes: { byLapse: ['status', 'lapsesAt'] },
  project(event) {
    const mark = (claim: string, license: string, status: string) =>
      change<SeatDocument>(`${claim}/${license}`, () => ({ status }));
    if (SeatTaken.is(event)) {
      const lapsesAt = timeOf(Date.parse(event.time) + CLAIM_MS);
      return [
        insert(`${event.data.claim}/${event.data.license}`, {
          ...event.data,
          status: 'claimed',
          lapsesAt,
        }),
      ];
    }
    if (SeatFreed.is(event)) return [mark(event.data.claim, event.data.license, 'freed')];
    const plan =
      (RunStarted.is(event) && event.data.plan) ||
      (ResourcesAcquired.is(event) && event.data.added);
    return plan
      ? plan.seats.flatMap(({ claim, license }) =>
          claim === undefined ? [] : mark(claim, license, 'in_use'),
        )
      : [];
  },
};
