import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { accountStream, type Context, Ledger, visibleAccount } from '#kernel/ledger';
import { groupsSlice } from './groups.js';
import { GroupsBody } from './groups.shapes.js';

export class GetGroups extends ItemQuery<GroupsBody> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetGroups, 'GET /v1/accounts/:id/groups', {
  summary: "Get an account's groups",
  callers: ['home', 'operator'],
  reply: GroupsBody,
})
export class GetGroupsHandler implements IQueryHandler<GetGroups> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, id: account }: GetGroups): Promise<GroupsBody> {
    return this.ledger.read(accountStream(account), (stream) => {
      visibleAccount(context, stream);
      return { groups: stream.state(groupsSlice) };
    });
  }
}
