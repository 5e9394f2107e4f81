import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { Restock, SetProduct } from './products.commands.js';
import { GetProduct, ListProducts, ListProductSales } from './products.queries.js';
import {
  ProductBody,
  ProductSalesReply,
  ProductTermsRequest,
  RestockRequest,
  StockReply,
} from './products.shapes.js';

@ApiTags('The shop: products')
@Controller()
export class ProductsController extends BusController {
  @Route('POST /v1/products', {
    summary: 'Put a product on sale',
    callers: ['seller'],
    reply: ProductBody,
    creates: true,
  })
  createProduct(@Caller() context: MemberContext, @Body() request: ProductBody) {
    return this.commands.execute(new SetProduct(context, request, 'create'));
  }

  @Route('GET /v1/products', {
    summary: "List the vendor's products",
    callers: ['seller'],
    reply: ListOf(ProductBody),
  })
  listProducts(@Caller() context: MemberContext, @Query() query: PageQuery) {
    return this.queries.execute(new ListProducts(context, query));
  }

  @Route('GET /v1/products/:id', {
    summary: 'Get a product and its stock',
    callers: ['seller'],
    reply: ProductBody,
  })
  getProduct(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetProduct(context, id));
  }

  @Route('PUT /v1/products/:id', {
    summary: "Replace a product's name and offers. Its stock stays.",
    callers: ['seller'],
  })
  async changeProduct(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() terms: ProductTermsRequest,
  ) {
    await this.commands.execute(new SetProduct(context, { ...terms, id }, 'change'));
  }

  @Route('POST /v1/products/:id/stock', {
    summary: "Add to a product's stock, or take from it",
    callers: ['seller'],
    reply: StockReply,
  })
  restock(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() { quantity }: RestockRequest,
  ) {
    return this.commands.execute(new Restock(context, { id, quantity }));
  }

  @Route('GET /v1/product-sales', {
    summary: 'What has been sold of each offer',
    callers: ['seller'],
    reply: ListOf(ProductSalesReply),
  })
  listProductSales(@Caller() context: MemberContext, @Query() query: PageQuery) {
    return this.queries.execute(new ListProductSales(context, query));
  }
}
