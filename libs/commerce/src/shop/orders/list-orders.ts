import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { ListOf, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { orders, rangeOf } from './orders.projection.js';
import { ByAccountQuery, OrderSummaryReply } from './orders.shapes.js';

export class ListOrders extends IntersectionType(Query<List<OrderSummaryReply>>, ByAccountQuery) {
  context!: MemberContext;
}

@QueryEndpoint(ListOrders, 'GET /v1/orders', {
  summary: "List the vendor's orders",
  callers: ['seller'],
  reply: ListOf(OrderSummaryReply),
})
export class ListOrdersHandler implements IQueryHandler<ListOrders> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...query }: ListOrders): Promise<List<OrderSummaryReply>> {
    const page = await this.readModels.page(orders, rangeOf(context, query), query);
    return mapList(page, ({ id, time, account, currency, total, lines }) => ({
      id,
      time,
      account,
      currency,
      total,
      lines,
    }));
  }
}
