import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import {
  accountAt,
  accountNotFound,
  accountStream,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { GroupsSet } from './groups.js';
import { GroupsBody } from './groups.shapes.js';

export class SetGroups extends IntersectionType(Command<GroupsBody>, GroupsBody) {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(SetGroups, 'PUT /v1/accounts/:id/groups', {
  summary: 'Say in which groups an account is',
  callers: ['home'],
  reply: GroupsBody,
})
export class SetGroupsHandler implements ICommandHandler<SetGroups> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id: account, ...request }: SetGroups): Promise<GroupsBody> {
    const groups = [...new Set(request.groups)];
    await this.ledger.execute({
      name: 'SetGroups',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) =>
        accountAt(context.member, stream) ? GroupsSet({ account, groups }) : accountNotFound,
    });
    return { groups };
  }
}
