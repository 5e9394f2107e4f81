import { Injectable } from '@nestjs/common';
import {
  type Context,
  Ledger,
  type Problem,
  type ReservationRules,
  Reservations,
} from '#kernel/ledger';
import { Sweeper, type Task, type TaskSource } from '#kernel/projections';
import {
  endReservation,
  isReserved,
  outOfStock,
  productSlice,
  productStream,
  type Reservation,
  reserve,
  type StockedProduct,
} from '../products/product.js';
import { OrderAbandoned, orderKey, OrderPlaced } from './order.js';
import type { Basket, WantedLine } from './ordering.js';
import { reservations } from './reservations.projection.js';

/** How many of each product with stock some lines take. Extending or converting a rental takes none. */
export function stockNeeded(
  lines: readonly WantedLine[],
  stocked: ReadonlyMap<string, StockedProduct>,
): Map<string, number> {
  const needed = new Map<string, number>();
  for (const { product, offer, quantity = 1, entitlement } of lines) {
    const item = stocked.get(product);
    if (entitlement !== undefined || item?.stock === undefined) continue;
    // A rental's quantity makes it longer, and it is still one item.
    const isPurchase = item.product?.offers.find(({ id }) => id === offer)?.kind === 'purchase';
    needed.set(product, (needed.get(product) ?? 0) + (isPurchase ? quantity : 1));
  }
  return needed;
}

const RULES: ReservationRules<Reservation> = {
  streamOf: ({ vendor, product }) => productStream(vendor, product),
  isHeld: isReserved,
  outcomeKey: ({ order }) => orderKey(order),
  abandoned: ({ order }) => OrderAbandoned({ id: order }),
  isUsed: (account, { order }) => OrderPlaced.is(account.recall(orderKey(order))),
  ending:
    ({ order }, sold) =>
    (stream) =>
      endReservation(stream, order, sold),
};

/** Reserves products' stock for an order, before its account is asked to pay. */
@Injectable()
export class StockReservations extends Reservations<Reservation> implements TaskSource {
  constructor(
    ledger: Ledger,
    private readonly sweeper: Sweeper,
  ) {
    super(ledger, RULES);
  }

  tasks(): Task[] {
    const lapsed = { index: 'byLapse', equal: ['open'] };
    return [
      this.sweeper.of('stock_release', reservations, lapsed, (due, context) =>
        this.settleEach(due, context),
      ),
    ];
  }

  async productsFor(
    vendor: string,
    lines: readonly WantedLine[],
  ): Promise<Map<string, StockedProduct>> {
    const read = async (id: string) =>
      [
        id,
        await this.ledger.read(productStream(vendor, id), (stream) => stream.state(productSlice)),
      ] as const;
    return new Map(
      await Promise.all(Array.from(new Set(lines.map(({ product }) => product)), read)),
    );
  }

  /** Why not all could be reserved, if so. One order of taking them keeps two orders from starving each other. */
  async reserve(wanted: readonly Reservation[], context: Context): Promise<Problem | undefined> {
    for (const reservation of wanted.toSorted((a, b) => (a.product < b.product ? -1 : 1))) {
      if (!(await this.take(reservation, context, (stream) => reserve(stream, reservation))))
        return outOfStock(reservation.product);
    }
    return undefined;
  }
}

export function productsOn(stocked: ReadonlyMap<string, StockedProduct>): Basket['products'] {
  return new Map([...stocked].flatMap(([id, { product }]) => (product ? [[id, product]] : [])));
}
