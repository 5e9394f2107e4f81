import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { Directory } from './directory.js';
import { memberReply } from './members.replies.js';
import { MemberReply } from './members.shapes.js';

export class GetMember extends ItemQuery<MemberReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetMember, 'GET /v1/members/:id', {
  summary: 'Get a member and its keys',
  callers: ['operator', 'member'],
  reply: MemberReply,
})
export class GetMemberHandler implements IQueryHandler<GetMember> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, id }: GetMember): Promise<MemberReply> {
    return memberReply(await this.directory.visibleMember(context, id), context.now);
  }
}
