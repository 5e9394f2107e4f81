import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  holdNotFound,
  holdsSlice,
  Identity,
  Ledger,
  visibleAccount,
} from '#kernel/ledger';
import { type List, mapList, pageOfMap, type Paging } from '#kernel/projections';
import { holdReply } from './charges.replies.js';
import { visibleHold } from './holding.js';
import type { HoldReply } from './holds.shapes.js';

export class GetHold extends Query<HoldReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetHold)
export class GetHoldHandler implements IQueryHandler<GetHold> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: GetHold): Promise<HoldReply> {
    const name = accountStream(this.identity.accountOf(id) ?? fail(holdNotFound));
    const found = await this.ledger.readAt(name, context, (stream) =>
      visibleHold(stream, id, context),
    );
    return found ? holdReply(found.hold, found.status) : fail(holdNotFound);
  }
}

export class ListHolds extends Query<List<HoldReply>> {
  constructor(
    readonly context: Context,
    readonly account: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListHolds)
export class ListHoldsHandler implements IQueryHandler<ListHolds> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, account, paging }: ListHolds): Promise<List<HoldReply>> {
    const open = await this.ledger.readAt(accountStream(account), context, (stream) => {
      visibleAccount(context, stream);
      return [...stream.state(holdsSlice)].filter(([id]) => visibleHold(stream, id, context));
    });
    return mapList(pageOfMap(new Map(open), paging), (hold) => holdReply(hold, 'open'));
  }
}
