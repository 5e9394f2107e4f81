import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type List, mapList, pageOfMap } from '#kernel/projections';
import { Directory } from './directory.js';
import { memberReply } from './members.replies.js';
import { MemberReply } from './members.shapes.js';

export class ListMembers extends PagedQuery<List<MemberReply>> {
  context!: Context;
}

@QueryEndpoint(ListMembers, 'GET /v1/members', {
  summary: 'List the members',
  callers: ['operator'],
  reply: ListOf(MemberReply),
})
export class ListMembersHandler implements IQueryHandler<ListMembers> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, ...paging }: ListMembers): Promise<List<MemberReply>> {
    const { members } = await this.directory.current();
    return mapList(pageOfMap(members, paging), (member) => memberReply(member, context.now));
  }
}
