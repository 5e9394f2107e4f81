import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { ListOf, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { AuthorizationCodes } from './authorization-codes.js';
import { entitlements, rangeOf } from './orders.projection.js';
import { ByAccountQuery, EntitlementReply } from './orders.shapes.js';

export class ListEntitlements extends IntersectionType(
  Query<List<EntitlementReply>>,
  ByAccountQuery,
) {
  context!: MemberContext;
}

@QueryEndpoint(ListEntitlements, 'GET /v1/entitlements', {
  summary: 'List entitlements, with their present codes',
  callers: ['seller'],
  reply: ListOf(EntitlementReply),
})
export class ListEntitlementsHandler implements IQueryHandler<ListEntitlements> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, ...query }: ListEntitlements): Promise<List<EntitlementReply>> {
    return mapList(
      await this.readModels.page(entitlements, rangeOf(context, query), query),
      (each) => this.codes.reply(each),
    );
  }
}
