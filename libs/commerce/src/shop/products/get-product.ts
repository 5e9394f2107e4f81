import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, Ledger, type MemberContext } from '#kernel/ledger';
import { productNotFound, productSlice, productStream } from './product.js';
import { productReply } from './products.replies.js';
import { ProductBody } from './products.shapes.js';

export class GetProduct extends ItemQuery<ProductBody> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetProduct, 'GET /v1/products/:id', {
  summary: 'Get a product and its stock',
  callers: ['seller'],
  reply: ProductBody,
})
export class GetProductHandler implements IQueryHandler<GetProduct> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: GetProduct): Promise<ProductBody> {
    const { product, stock } = await this.ledger.read(productStream(context.member, id), (stream) =>
      stream.state(productSlice),
    );
    return product ? productReply({ ...product, stock }) : fail(productNotFound);
  }
}
