import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { type List, pageOfMap } from '#kernel/projections';
import { Directory } from '#payments/members';
import { PAYOUTS } from '../stream.js';
import { termsSlice } from './terms.js';
import { MinimumReply } from './terms.shapes.js';

export class ListMinimumPayouts extends PagedQuery<List<MinimumReply>> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(ListMinimumPayouts, 'GET /v1/members/:id/minimum-payouts', {
  summary: "List a member's minimum payouts",
  callers: ['operator', 'member'],
  reply: ListOf(MinimumReply),
})
export class ListMinimumPayoutsHandler implements IQueryHandler<ListMinimumPayouts> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
  ) {}

  async execute({
    context,
    id: member,
    ...paging
  }: ListMinimumPayouts): Promise<List<MinimumReply>> {
    await this.directory.visibleMember(context, member);
    const { minimums } = await this.ledger.read(PAYOUTS, (stream) => stream.state(termsSlice));
    const replies = new Map<string, MinimumReply>();
    for (const [currency, amount] of minimums.get(member) ?? []) {
      if (amount > 0n) replies.set(currency, { currency, amount: formatDecimal(amount) });
    }
    return pageOfMap(replies, paging);
  }
}
