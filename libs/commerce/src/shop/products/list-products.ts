import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { products } from './products.projection.js';
import { productReply } from './products.replies.js';
import { ProductBody } from './products.shapes.js';

export class ListProducts extends PagedQuery<List<ProductBody>> {
  context!: MemberContext;
}

@QueryEndpoint(ListProducts, 'GET /v1/products', {
  summary: "List the vendor's products",
  callers: ['seller'],
  reply: ListOf(ProductBody),
})
export class ListProductsHandler implements IQueryHandler<ListProducts> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...paging }: ListProducts): Promise<List<ProductBody>> {
    return mapList(
      await this.readModels.page(products, { index: 'byVendor', equal: [context.member] }, paging),
      productReply,
    );
  }
}
