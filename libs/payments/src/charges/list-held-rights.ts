import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import {
  Count,
  ListOf,
  Name,
  OPTIONAL,
  PageQuery,
  QueryEndpoint,
  requireNotBoth,
  Text,
} from '#api/http';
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
import { type IndexRange, type List, mapList, ReadModels } from '#kernel/projections';
import { rightReply } from './charges.replies.js';
import { RightReply } from './charges.shapes.js';
import { conditionsProblem } from './redelivery.js';
import { rights } from './rights.projection.js';

export class HeldRightsQuery extends PageQuery {
  @Text('Those that this account holds. For its home and the operator.', OPTIONAL) account?: string;
  @Name('Otherwise those against this seller. The operator must say.', OPTIONAL) seller?: string;
  @Count('Only those redelivered fewer times than this', OPTIONAL) maxCount?: number;
  @Count('Only those whose charge is younger than this', OPTIONAL) maxSeconds?: number;
}

export class HeldRightReply extends RightReply {
  @Name('Who is to redeliver') seller!: string;
}

export class ListHeldRights extends IntersectionType(Query<List<HeldRightReply>>, HeldRightsQuery) {
  context!: Context;
}

/** No reply names a holder, and a seller cannot ask by one, so it links none of its sales. */
@QueryEndpoint(ListHeldRights, 'GET /v1/redelivery-rights', {
  summary: 'The rights that an account holds, or that stand against a seller, oldest first',
  callers: ['operator', 'member'],
  reply: ListOf(HeldRightReply),
})
export class ListHeldRightsHandler implements IQueryHandler<ListHeldRights> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, ...query }: ListHeldRights): Promise<List<HeldRightReply>> {
    requireNotBoth(query, 'account', 'seller');
    const { maxSeconds } = query;
    const above = maxSeconds === undefined ? undefined : timeOf(context.now - maxSeconds * 1000);
    const page = await this.readModels.page(
      rights,
      { ...(await this.rangeOf(context, query)), above },
      query,
      (right) => right.account !== '' && !conditionsProblem(right, query, context.now),
    );
    return mapList(page, (right) => ({ ...rightReply(right), seller: right.seller }));
  }

  private async rangeOf(
    context: Context,
    { account, seller }: HeldRightsQuery,
  ): Promise<IndexRange> {
    if (account !== undefined) {
      await this.ledger.read(accountStream(account), (stream) => visibleAccount(context, stream));
      return { index: 'ofAccount', equal: [account] };
    }
    const member = memberInView(context, seller) ?? fail(invalidField('seller', 'is required'));
    return { index: 'ofSeller', equal: [member] };
  }
}
