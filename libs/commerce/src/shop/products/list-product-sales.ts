import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { fieldsOf, type List, mapList, ReadModels } from '#kernel/projections';
import { productSales } from './products.projection.js';
import { ProductSalesReply } from './products.shapes.js';

export class ListProductSales extends PagedQuery<List<ProductSalesReply>> {
  context!: MemberContext;
}

@QueryEndpoint(ListProductSales, 'GET /v1/product-sales', {
  summary: 'What has been sold of each offer',
  callers: ['seller'],
  reply: ListOf(ProductSalesReply),
})
export class ListProductSalesHandler implements IQueryHandler<ListProductSales> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...paging }: ListProductSales): Promise<List<ProductSalesReply>> {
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
