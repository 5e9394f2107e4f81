import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { accountStream, type Context, holdsSlice, Ledger, visibleAccount } from '#kernel/ledger';
import { type List, mapList, pageOfMap } from '#kernel/projections';
import { holdReply } from './charges.replies.js';
import { visibleHold } from './holding.js';
import { HoldReply } from './holds.shapes.js';

export class ListHolds extends PagedQuery<List<HoldReply>> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(ListHolds, 'GET /v1/accounts/:id/holds', {
  summary: "List sellers' open holds on an account",
  callers: ['home', 'operator'],
  reply: ListOf(HoldReply),
})
export class ListHoldsHandler implements IQueryHandler<ListHolds> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id: account, ...paging }: ListHolds): Promise<List<HoldReply>> {
    const open = await this.ledger.readAt(accountStream(account), context, (stream) => {
      visibleAccount(context, stream);
      return [...stream.state(holdsSlice)].filter(([id]) => visibleHold(stream, id, context));
    });
    return mapList(pageOfMap(new Map(open), paging), (hold) => holdReply(hold, 'open'));
  }
}
