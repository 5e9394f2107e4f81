import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { requireNotBoth } from '#api/http';
import {
  accountStream,
  type Context,
  fail,
  invalidField,
  Ledger,
  memberInView,
  timeOf,
  visibleAccount,
} from '#kernel/ledger';
import { type List, mapList, ReadModels, type Walk } from '#kernel/projections';
import { conditionsProblem, rightReply, rights } from '#payments/charges';
import type { HeldRightReply, HeldRightsQuery } from './lookups.shapes.js';

export class ListHeldRights extends Query<List<HeldRightReply>> {
  constructor(
    readonly context: Context,
    readonly query: HeldRightsQuery,
  ) {
    super();
  }
}

/** No reply names a holder, and a seller cannot ask by one, so it links none of its sales. */
@QueryHandler(ListHeldRights)
export class ListHeldRightsHandler implements IQueryHandler<ListHeldRights> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, query }: ListHeldRights): Promise<List<HeldRightReply>> {
    requireNotBoth(query, 'account', 'seller');
    const { maxSeconds } = query;
    const above = maxSeconds === undefined ? undefined : timeOf(context.now - maxSeconds * 1000);
    const page = await this.readModels.page(
      rights,
      { ...(await this.walkOf(context, query)), above },
      query,
      (right) => right.account !== '' && !conditionsProblem(right, query, context.now),
    );
    return mapList(page, (right) => ({ ...rightReply(right), seller: right.seller }));
  }

  private async walkOf(context: Context, { account, seller }: HeldRightsQuery): Promise<Walk> {
    if (account !== undefined) {
      await this.ledger.read(accountStream(account), (stream) => visibleAccount(context, stream));
      return { index: 'ofAccount', equal: [account] };
    }
    const member = memberInView(context, seller) ?? fail(invalidField('seller', 'is required'));
    return { index: 'ofSeller', equal: [member] };
  }
}
