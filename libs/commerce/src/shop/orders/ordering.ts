import {
  type Account,
  bookOf,
  type Decision,
  fundsProblem,
  type Instant,
  isProblem,
  memberBook,
  type NewEvent,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { type Amount, type Decimal, formatDecimal, parseDecimal, posting } from '#kernel/money';
import type { Offer, Product } from '../products/product.js';
import {
  type Entitlement,
  entitlementOf,
  EntitlementUsed,
  type Order,
  orderKey,
  type OrderLine,
  OrderPlaced,
} from './order.js';

const LATEST_EXPIRY = Date.parse('9999-12-31T23:59:59Z');

export const entitlementNotFound = problem(
  'entitlement_not_found',
  404,
  'There is no such entitlement.',
);
const orderAbandoned = refusal(
  'order_abandoned',
  409,
  'The order was given up before it was paid. Place it again, with a new key.',
);
const notCounted = refusal(
  'entitlement_not_counted',
  409,
  'Only a rental for uses or tasks is counted.',
);
const usedUp = refusal('entitlement_used_up', 402, 'Fewer uses or tasks than that remain.');

/** A line as it is asked for. With `entitlement`, it extends that rental or converts it. */
export interface WantedLine {
  readonly product: string;
  readonly offer: string;
  readonly quantity?: number;
  readonly entitlement?: string;
}

export interface Basket {
  readonly wanted: readonly WantedLine[];
  readonly products: ReadonlyMap<string, Product>;
  /** The id that each line's entitlement gets, if it is a new one. */
  readonly newIds: readonly string[];
  /** From a quote. They hold in the place of the present ones. */
  readonly prices?: readonly Decimal[];
}

export interface Priced {
  readonly lines: OrderLine[];
  readonly entitlements: Entitlement[];
  readonly total: Amount;
}

/** What a basket would cost and give. A quote and an order both ask here, and so agree. */
export function priceBasket(
  stream: StreamView,
  account: Account,
  basket: Basket,
  now: Instant,
): Priced | Problem {
  const lines: OrderLine[] = [];
  const entitlements: Entitlement[] = [];
  for (const [index, wanted] of basket.wanted.entries()) {
    const wrong = (field: string, complaint: string): Problem =>
      problem(
        'invalid_line',
        422,
        `lines[${index}].${field} ${complaint}`,
        `lines[${index}].${field}`,
      );
    const product = basket.products.get(wanted.product);
    if (product?.currency !== account.currency)
      return wrong('product', "is no product of the vendor's in the account's token");
    const offer = product.offers.find(({ id }) => id === wanted.offer);
    if (!offer) return wrong('offer', 'is not one of that product');

    const { quantity = 1, entitlement: id } = wanted;
    // An earlier line of this order may have changed it already.
    const held =
      id === undefined
        ? undefined
        : (entitlements.findLast((each) => each.id === id) ?? entitlementOf(stream, id));
    if (id !== undefined && (held?.product !== product.id || held.kind === 'purchase')) {
      return wrong('entitlement', 'is no rental of that product by this account');
    }
    const action = held ? (offer.kind === 'purchase' ? 'conversion' : 'extension') : 'grant';
    if (action === 'extension' && held?.kind !== offer.kind)
      return wrong('offer', "is not of the rental's own kind");
    if (action === 'conversion' && quantity !== 1)
      return wrong('quantity', 'must be 1 for a conversion');

    const each = (action === 'conversion' ? offer.conversionPrice : undefined) ?? offer.price;
    const price = basket.prices?.[index] ?? formatDecimal(parseDecimal(each) * BigInt(quantity));
    lines.push({ product: product.id, offer: offer.id, action, quantity, price });
    entitlements.push({
      id: id ?? (basket.newIds[index] as string),
      account: account.account,
      vendor: product.vendor,
      product: product.id,
      kind: offer.kind,
      ...extentOf(offer, quantity, held, now),
      serial: (held?.serial ?? 0) + 1,
      changedAt: timeOf(now),
    });
  }
  return {
    lines,
    entitlements,
    total: lines.reduce((sum, { price }) => sum + parseDecimal(price), 0n),
  };
}

/** Time is added to what is left, or from now where the rental has run out. */
function extentOf(
  offer: Offer,
  quantity: number,
  held: Entitlement | undefined,
  now: Instant,
): Partial<Entitlement> {
  const added = (offer.quantity ?? 0) * quantity;
  if (offer.kind === 'purchase') return { copies: quantity };
  if (offer.kind !== 'time')
    return { remaining: Math.min((held?.remaining ?? 0) + added, Number.MAX_SAFE_INTEGER) };
  const from = Math.max(now, held?.expiresAt ? Date.parse(held.expiresAt) : now);
  return { expiresAt: timeOf(Math.min(from + added * 1000, LATEST_EXPIRY)) };
}

/** One event pays for all lines and gives all their entitlements, so an order is whole or absent. */
export function placeOrder(
  stream: StreamView,
  account: Account,
  id: string,
  basket: Basket,
  now: Instant,
): NewEvent<Order> | Problem {
  if (stream.recall(orderKey(id))) return orderAbandoned;
  const priced = priceBasket(stream, account, basket, now);
  if (isProblem(priced)) return priced;
  const { total, lines, entitlements } = priced;
  const { home: vendor, currency } = account;
  const postings = [posting(bookOf(account), memberBook(vendor, 'spent'), total, currency)];
  return (
    fundsProblem(account, total) ??
    OrderPlaced({
      id,
      account: account.account,
      vendor,
      currency,
      total: formatDecimal(total),
      lines,
      entitlements,
      postings,
    })
  );
}

export function useEntitlement(
  entitlement: Entitlement,
  quantity: number,
  now: Instant,
): Decision<{ entitlement: Entitlement }> {
  const { remaining, serial } = entitlement;
  if (remaining === undefined) return notCounted;
  if (quantity > remaining) return usedUp;
  return EntitlementUsed({
    quantity,
    entitlement: {
      ...entitlement,
      remaining: remaining - quantity,
      serial: serial + 1,
      changedAt: timeOf(now),
    },
  });
}
