import type { IQueryHandler } from '@nestjs/cqrs';
import { Count, ListOf, Name, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { fieldsOf, type List, mapList, ReadModels } from '#kernel/projections';
import { referrals } from './contents.projection.js';

export class ReferralReply {
  @Text('The content') content!: string;
  @Name('Its seller') seller!: string;
  @Name('The member who referred') referrer!: string;
  @Count('How often') count!: number;
}

export class ListReferrals extends PagedQuery<List<ReferralReply>> {
  context!: MemberContext;
  @Text("One of the caller's contents. Where absent, the referrals that the caller made.", OPTIONAL)
  content?: string;
}

@QueryEndpoint(ListReferrals, 'GET /v1/referrals', {
  summary: 'Count redirects by the member who referred',
  callers: ['member'],
  reply: ListOf(ReferralReply),
})
export class ListReferralsHandler implements IQueryHandler<ListReferrals> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, ...query }: ListReferrals): Promise<List<ReferralReply>> {
    const range =
      query.content === undefined
        ? { index: 'byReferrer', equal: [member] }
        : { index: 'byContent', equal: [member, query.content] };
    return mapList(await this.readModels.page(referrals, range, query), fieldsOf);
  }
}
