import { hash } from 'node:crypto';
import {
  type Decision,
  eventType,
  type NewEvent,
  type Problem,
  problem,
  refusal,
  type Slice,
  type StreamView,
  withEntry,
  withoutEntry,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';

export const KINDS = ['purchase', 'time', 'uses', 'tasks'] as const;
export type Kind = (typeof KINDS)[number];

export interface Offer {
  readonly id: string;
  readonly kind: Kind;
  /** Seconds, uses or tasks. A purchase has none. */
  readonly quantity?: number;
  readonly price: Decimal;
  /** What a purchase costs one who has a rental to convert. */
  readonly conversionPrice?: Decimal;
}

export interface Product {
  readonly id: string;
  readonly vendor: string;
  readonly name: string;
  readonly currency: string;
  readonly offers: readonly Offer[];
}

export interface Reservation {
  readonly order: string;
  readonly account: string;
  readonly vendor: string;
  readonly product: string;
  readonly quantity: number;
}

type StockChange = Pick<Reservation, 'vendor' | 'product' | 'quantity'>;

export const ProductSet = eventType<Product>('ProductSet');
/** The quantity is negative for goods that were lost. From the first such event on, the product has stock. */
export const StockAdded = eventType<StockChange & { stock: number }>('StockAdded');
export const StockReserved = eventType<Reservation>('StockReserved');
export const StockSold = eventType<Reservation>('StockSold');
export const StockReleased = eventType<Reservation>('StockReleased');

/** A product's id is its vendor's choice, and need be unique only there. */
export const productStream = (vendor: string, id: string): string =>
  `product-${hash('sha256', `${vendor}:${id}`).slice(0, 32)}`;

export interface StockedProduct {
  readonly product?: Product;
  /** What can still be reserved. Where absent, there is no limit. */
  readonly stock?: number;
  readonly reservations: ReadonlyMap<string, Reservation>;
}

/** How an event changes the stock that can be reserved. */
export function stockChangeIn(event: NewEvent): StockChange | undefined {
  if (StockAdded.is(event) || StockReleased.is(event)) return event.data;
  return StockReserved.is(event) ? { ...event.data, quantity: -event.data.quantity } : undefined;
}

const reservedKey = (order: string): string => `reserved:${order}`;

export const productSlice: Slice<StockedProduct> = {
  category: 'product',
  name: 'shelf',
  version: 1,
  initial: { reservations: new Map() },

  evolve(item, event) {
    if (ProductSet.is(event)) return { ...item, product: event.data };
    const change = stockChangeIn(event);
    const stock = change ? (item.stock ?? 0) + change.quantity : item.stock;
    if (StockReserved.is(event))
      return {
        ...item,
        stock,
        reservations: withEntry(item.reservations, event.data.order, event.data),
      };
    const ended = StockSold.is(event) || StockReleased.is(event);
    return {
      ...item,
      stock,
      reservations: ended ? withoutEntry(item.reservations, event.data.order) : item.reservations,
    };
  },

  keys: (event) => (StockReserved.is(event) ? [reservedKey(event.data.order)] : []),
};

export const productNotFound = problem('product_not_found', 404, 'The vendor has no such product.');
const productExists = problem(
  'product_exists',
  409,
  'The vendor has a product with this id already.',
  'id',
);

export const outOfStock = (product: string): Problem =>
  refusal('out_of_stock', 409, `There is not enough of ${product} in stock.`);

export function createProduct(
  stream: StreamView,
  product: Product,
  stock: number | undefined,
): Decision<unknown> {
  if (stream.state(productSlice).product) return productExists;
  if (stock === undefined) return ProductSet(product);
  return [
    ProductSet(product),
    StockAdded({ vendor: product.vendor, product: product.id, quantity: stock, stock }),
  ];
}

export function addStock(stream: StreamView, quantity: number): Decision<{ stock: number }> {
  const { product, stock = 0 } = stream.state(productSlice);
  if (!product) return productNotFound;
  if (stock + quantity < 0) return outOfStock(product.id);
  return StockAdded({
    vendor: product.vendor,
    product: product.id,
    quantity,
    stock: stock + quantity,
  });
}

/** An order reserves once, ever. Nothing is reserved where there is too little. */
export function reserve(stream: StreamView, reservation: Reservation): NewEvent[] {
  const { stock = 0 } = stream.state(productSlice);
  return stream.recall(reservedKey(reservation.order)) || stock < reservation.quantity
    ? []
    : [StockReserved(reservation)];
}

/** An earlier try may have reserved another quantity, if the offer has changed its kind since. */
export function isReserved(stream: StreamView, { order, quantity }: Reservation): boolean {
  return stream.state(productSlice).reservations.get(order)?.quantity === quantity;
}

export function endReservation(stream: StreamView, order: string, sold: boolean): NewEvent[] {
  const reservation = stream.state(productSlice).reservations.get(order);
  return reservation ? [(sold ? StockSold : StockReleased)(reservation)] : [];
}
