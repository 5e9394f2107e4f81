import { addToDecimal, parseDecimal, ZERO } from '#kernel/money';
import { change, type Projection } from '#kernel/projections';
import { OrderPlaced } from '../orders/order.js';
import { type Product, ProductSet, stockChangeIn } from './product.js';
import type { ProductSalesReply } from './products.shapes.js';

export type ProductDocument = Product & { readonly stock?: number };

export const products: Projection<ProductDocument> = {
  name: 'products',
  version: 1,
  indexes: { byVendor: ['vendor', 'id'] },
  project(event) {
    if (ProductSet.is(event))
      return [
        change<ProductDocument>(
          `${event.data.vendor}/${event.data.id}`,
          () => event.data,
          event.data,
        ),
      ];
    const moved = stockChangeIn(event);
    return moved
      ? [
          change<ProductDocument>(`${moved.vendor}/${moved.product}`, ({ stock = 0 }) => ({
            stock: stock + moved.quantity,
          })),
        ]
      : [];
  },
};

type SalesDocument = ProductSalesReply & { readonly vendor: string };

export const productSales: Projection<SalesDocument> = {
  name: 'product_sales',
  version: 1,
  indexes: { byVendor: ['vendor', 'product'] },
  amounts: ['tokens'],
  project(event) {
    if (!OrderPlaced.is(event)) return [];
    const { vendor, currency, lines } = event.data;
    return lines.map(({ product, offer, action, quantity, price }) =>
      change<SalesDocument>(
        [vendor, product, offer, action, currency].join('/'),
        (sales) => ({
          quantity: sales.quantity + quantity,
          tokens: addToDecimal(sales.tokens, parseDecimal(price)),
        }),
        { vendor, product, offer, action, currency, quantity: 0, tokens: ZERO },
      ),
    );
  },
};
