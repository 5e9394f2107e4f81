import { Injectable } from '@nestjs/common';
import { accountStream, type Context, finishing, Ledger, type Problem } from '#kernel/ledger';
import { Sweeper } from '#payments/accounts';
import {
  endReservation,
  isReserved,
  outOfStock,
  productStream,
  type Reservation,
  reserve,
  type Shelf,
  shelfSlice,
} from '../products/product.js';
import { OrderAbandoned, orderKey, OrderPlaced } from './order.js';
import type { Basket, WantedLine } from './ordering.js';
import { reservations } from './reservations.projection.js';

/** How many of each product with stock some lines take. Extending or converting a rental takes none. */
export function stockNeeded(
  lines: readonly WantedLine[],
  shelves: ReadonlyMap<string, Shelf>,
): Map<string, number> {
  const needed = new Map<string, number>();
  for (const { product, offer, quantity = 1, entitlement } of lines) {
    const shelf = shelves.get(product);
    if (entitlement !== undefined || shelf?.stock === undefined) continue;
    // A rental's quantity makes it longer, and it is still one item.
    const isPurchase = shelf.product?.offers.find(({ id }) => id === offer)?.kind === 'purchase';
    needed.set(product, (needed.get(product) ?? 0) + (isPurchase ? quantity : 1));
  }
  return needed;
}

/**
 * Stock and a balance are rules of two streams. Stock is reserved first, and goes back only once the
 * account has recorded that the order will never be placed. So no crash or delay can oversell it.
 */
@Injectable()
export class Stockroom {
  constructor(
    private readonly ledger: Ledger,
    sweeper: Sweeper,
  ) {
    sweeper.watchAll(
      'stock_release',
      reservations,
      { index: 'byLapse', equal: ['open'] },
      async (due, context) => {
        await Promise.all(due.map((reservation) => this.settle([reservation], context)));
      },
    );
  }

  async shelvesFor(vendor: string, lines: readonly WantedLine[]): Promise<Map<string, Shelf>> {
    const read = async (id: string) =>
      [
        id,
        await this.ledger.read(productStream(vendor, id), (stream) => stream.state(shelfSlice)),
      ] as const;
    return new Map(
      await Promise.all(Array.from(new Set(lines.map(({ product }) => product)), read)),
    );
  }

  /** Why not all could be reserved, if so. One order of taking them keeps two orders from starving each other. */
  async reserve(wanted: readonly Reservation[], context: Context): Promise<Problem | undefined> {
    for (const reservation of wanted.toSorted((a, b) => (a.product < b.product ? -1 : 1))) {
      const name = productStream(reservation.vendor, reservation.product);
      const added = await this.ledger.ensure(name, context, (stream) =>
        reserve(stream, reservation),
      );
      const held =
        added.length > 0 ||
        (await this.ledger.read(name, (stream) => isReserved(stream, reservation)));
      if (!held) return outOfStock(reservation.product);
    }
    return undefined;
  }

  /** Ends one order's reservations by its outcome. An order with none yet is abandoned. */
  async settle(made: readonly Reservation[], request: Context): Promise<void> {
    const context = finishing(request);
    const [first] = made;
    if (!first) return;
    const { order, account } = first;
    const name = accountStream(account);
    await this.ledger.ensure(name, context, (stream) =>
      stream.recall(orderKey(order)) ? [] : [OrderAbandoned({ id: order })],
    );
    const sold = await this.ledger.read(name, (stream) =>
      OrderPlaced.is(stream.recall(orderKey(order))),
    );
    await Promise.all(
      made.map(({ vendor, product }) =>
        this.ledger.ensure(productStream(vendor, product), context, (stream) =>
          endReservation(stream, order, sold),
        ),
      ),
    );
  }
}

export function productsOn(shelves: ReadonlyMap<string, Shelf>): Basket['products'] {
  return new Map([...shelves].flatMap(([id, { product }]) => (product ? [[id, product]] : [])));
}
