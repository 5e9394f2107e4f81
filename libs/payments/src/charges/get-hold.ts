import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { accountStream, type Context, fail, holdNotFound, Identity, Ledger } from '#kernel/ledger';
import { holdReply } from './charges.replies.js';
import { visibleHold } from './holding.js';
import { HoldReply } from './holds.shapes.js';

export class GetHold extends ItemQuery<HoldReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetHold, 'GET /v1/holds/:id', {
  summary: 'Get a hold',
  callers: ['seller', 'home', 'operator'],
  reply: HoldReply,
})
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
