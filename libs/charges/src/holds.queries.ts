import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  fail,
  holdNotFound,
  holdOf,
  Identity,
  Ledger,
  type MemberContext,
} from '#ledger';
import { holdReply } from './charges.replies.js';
import type { HoldReply } from './holds.shapes.js';

export class GetHold extends Query<HoldReply> {
  constructor(
    readonly context: MemberContext,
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
      holdOf(stream, id, context.member),
    );
    return found ? holdReply(found.hold, found.status) : fail(holdNotFound);
  }
}
