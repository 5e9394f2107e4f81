import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, Ledger, type MemberContext } from '#kernel/ledger';
import { fieldsOf, type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { productNotFound, productStream, shelfSlice } from './product.js';
import { type ProductDocument, products, productSales } from './products.projection.js';
import type { ProductBody, ProductSalesReply } from './products.shapes.js';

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
