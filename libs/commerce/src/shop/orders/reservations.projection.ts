import { timeOf } from '#kernel/ledger';
import { change, insert, type Projection } from '#kernel/projections';
import { type Reservation, StockReleased, StockReserved, StockSold } from '../products/product.js';

/** Longer than a request and its client's retries take. */
const RESERVATION_MS = 60_000;

type ReservationDocument = Reservation & { readonly status: string; readonly lapsesAt: string };

export const reservations: Projection<ReservationDocument> = {
  name: 'stock_reservations',
  version: 1,
  indexes: { byLapse: ['status', 'lapsesAt'] },
  project(event) {
    if (StockReserved.is(event)) {
      const lapsesAt = timeOf(Date.parse(event.time) + RESERVATION_MS);
      return [
        insert(`${event.data.order}/${event.data.product}`, {
          ...event.data,
          status: 'open',
          lapsesAt,
        }),
      ];
    }
    if (!StockSold.is(event) && !StockReleased.is(event)) return [];
    const status = StockSold.is(event) ? 'sold' : 'released';
    return [
      change<ReservationDocument>(`${event.data.order}/${event.data.product}`, () => ({ status })),
    ];
  },
};
