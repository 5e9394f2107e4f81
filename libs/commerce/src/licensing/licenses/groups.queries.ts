import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { accountStream, type Context, Ledger, visibleAccount } from '#kernel/ledger';
import { groupsSlice } from './groups.js';
import type { GroupsBody } from './groups.shapes.js';

export class GetGroups extends Query<GroupsBody> {
  constructor(
    readonly context: Context,
    readonly account: string,
  ) {
    super();
  }
}

@QueryHandler(GetGroups)
export class GetGroupsHandler implements IQueryHandler<GetGroups> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, account }: GetGroups): Promise<GroupsBody> {
    return this.ledger.read(accountStream(account), (stream) => {
      visibleAccount(context, stream);
      return { groups: stream.state(groupsSlice) };
    });
  }
}
