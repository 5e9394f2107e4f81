import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, Ledger, type MemberContext } from '#ledger';
import { addToDecimal, parseDecimal, ZERO } from '#money';
import {
  change,
  fieldsOf,
  type List,
  mapList,
  type Paging,
  type Projection,
  ReadModels,
} from '#projections';
import { OrderPlaced } from '../orders/order.js';
import {
  type Product,
  productNotFound,
  ProductSet,
  productStream,
  shelfSlice,
  stockChangeIn,
} from './product.js';
import type { ProductBody, ProductSalesReply } from './products.shapes.js';

type ProductDocument = Product & { readonly stock?: number };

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

const productReply = ({ id, name, currency, offers, stock }: ProductDocument): ProductBody => ({
  id,
  name,
  currency,
  offers,
  stock,
});

export class GetProduct extends Query<ProductBody> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetProduct)
export class GetProductHandler implements IQueryHandler<GetProduct> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: GetProduct): Promise<ProductBody> {
    const { product, stock } = await this.ledger.read(productStream(context.member, id), (stream) =>
      stream.state(shelfSlice),
    );
    return product ? productReply({ ...product, stock }) : fail(productNotFound);
  }
}

export class ListProducts extends Query<List<ProductBody>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListProducts)
export class ListProductsHandler implements IQueryHandler<ListProducts> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, paging }: ListProducts): Promise<List<ProductBody>> {
    return mapList(
      await this.readModels.page(products, { index: 'byVendor', equal: [context.member] }, paging),
      productReply,
    );
  }
}

export class ListProductSales extends Query<List<ProductSalesReply>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListProductSales)
export class ListProductSalesHandler implements IQueryHandler<ListProductSales> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, paging }: ListProductSales): Promise<List<ProductSalesReply>> {
    return mapList(
      await this.readModels.page(
        productSales,
        { index: 'byVendor', equal: [context.member] },
        paging,
      ),
      (document) => {
        const { vendor, ...sales } = fieldsOf(document);
        return sales;
      },
    );
  }
}
