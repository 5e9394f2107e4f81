import { expectSame, insist } from '../expect.js';
import { ONE } from '../model/amounts.js';
import { vendorOf } from './vendor.js';

const USES = 3;

/** Purchases of tokens, orders against scarce stock, and entitlements. */
export async function shop(market) {
  const { dice, world } = market;
  const { vendor, customers } = await vendorOf(market);
  const products = [
    { id: 'mug', offer: { kind: 'purchase', price: '2' }, stock: dice.between(1, 4) },
    { id: 'cap', offer: { kind: 'purchase', price: '3' }, stock: dice.between(1, 4) },
    { id: 'app', offer: { kind: 'uses', quantity: USES, price: '1' } },
  ];
  for (const { id, offer, stock } of products) {
    const offers = [{ id: 'only', ...offer }];
    await vendor.post('/v1/products', { id, name: id, currency: 'COG', offers, stock });
  }
  const goods = products.filter(({ stock }) => stock !== undefined);
  const [orders, entitlements] = [[], []];

  return {
    weights: { order: 5, 'buy tokens': 2, restock: 2, 'use an entitlement': 2 },
    operations: {
      async 'buy tokens'() {
        const [account, tokens, pending] = [
          dice.pick(customers),
          dice.between(1, 5),
          dice.chance(0.5),
        ];
        const { id } = await vendor.post('/v1/token-purchases', {
          account: account.id,
          tokens: String(tokens),
          reference: world.unique('check'),
          pending,
        });
        if (pending) {
          const decide = (how) =>
            vendor.post(`/v1/token-purchases/${id}/${how}`, {}, { or: ['purchase_decided'] });
          const [confirmed, rejected] = await Promise.all(
            ['confirmation', 'rejection'].map(decide),
          );
          insist('exactly once', !confirmed !== !rejected, `${id} has not one outcome`);
          if (rejected) return undefined;
        }
        account.balance += BigInt(tokens) * ONE;
        return id;
      },

      async order() {
        const [account, wanted] = [
          dice.pick(customers),
          dice.shuffled(products).slice(dice.between(0, 2)),
        ];
        const reply = await vendor.post(
          '/v1/orders',
          { account: account.id, lines: wanted.map(({ id }) => ({ product: id, offer: 'only' })) },
          { or: ['insufficient_funds', 'out_of_stock', 'order_abandoned'] },
        );
        if (!reply) return undefined;
        for (const product of wanted) {
          account.balance -= BigInt(product.offer.price) * ONE;
          if (product.stock !== undefined) product.stock--;
        }
        for (const { id, kind } of reply.entitlements)
          if (kind === 'uses') entitlements.push({ id, remaining: USES });
        return orders.push(reply.id);
      },

      async restock() {
        const product = dice.pick(goods);
        await vendor.post(`/v1/products/${product.id}/stock`, { quantity: 1 });
        product.stock++;
        return product;
      },

      async 'use an entitlement'() {
        const [entitlement, quantity] = [dice.recent(entitlements), dice.between(1, 2)];
        const reply =
          entitlement &&
          (await vendor.post(
            `/v1/entitlements/${entitlement.id}/uses`,
            { quantity },
            { or: ['entitlement_used_up'] },
          ));
        if (reply) entitlement.remaining -= quantity;
        return reply;
      },
    },

    async checkUnattended() {
      const unheardOf = (await vendor.list('/v1/orders')).filter(({ id }) => !orders.includes(id));
      const lines = unheardOf.flatMap((order) => order.lines);
      for (const { id, stock } of goods) {
        const least = stock - lines.filter(({ product }) => product === id).length;
        const left = (await vendor.get(`/v1/products/${id}`)).stock;
        insist('unfinished work', left >= least, `a ${id} is reserved for no order`);
      }
    },

    async check() {
      for (const { id, stock } of goods) {
        insist('stock', stock >= 0, `${id} is oversold`);
        expectSame('stock', id, (await vendor.get(`/v1/products/${id}`)).stock, stock);
      }
      for (const { id, remaining } of entitlements) {
        insist('entitlements', remaining >= 0, `${id} is overused`);
        expectSame(
          'entitlements',
          id,
          (await vendor.get(`/v1/entitlements/${id}`)).remaining,
          remaining,
        );
      }
      const listed = (await vendor.list('/v1/orders')).map(({ id }) => id);
      expectSame('exactly once', 'the list of orders', listed.sort(), orders.toSorted());
    },
  };
}
