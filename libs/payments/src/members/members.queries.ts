import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Context, Instant } from '#kernel/ledger';
import { type List, mapList, pageOfMap, type Paging } from '#kernel/projections';
import { Directory } from './directory.js';
import type { MemberReply } from './members.shapes.js';
import { isLive } from './membership.js';
import type { Member } from './network.js';

export class GetMember extends Query<MemberReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetMember)
export class GetMemberHandler implements IQueryHandler<GetMember> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, id }: GetMember): Promise<MemberReply> {
    return memberReply(await this.directory.visibleMember(context, id), context.now);
  }
}

export class ListMembers extends Query<List<MemberReply>> {
  constructor(
    readonly context: Context,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListMembers)
export class ListMembersHandler implements IQueryHandler<ListMembers> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, paging }: ListMembers): Promise<List<MemberReply>> {
    const { members } = await this.directory.current();
    return mapList(pageOfMap(members, paging), (member) => memberReply(member, context.now));
  }
}

function memberReply(member: Member, now: Instant): MemberReply {
  const { id, name, roles, suspended, loginUrl, sites, requestsPerSecond } = member;
  const keys = [...member.keys.values()]
    .filter((key) => isLive(key, now))
    .map(({ keyId, issuedAt, expiresAt }) => ({ keyId, issuedAt, expiresAt }));
  return { id, name, roles: [...roles], suspended, loginUrl, sites, requestsPerSecond, keys };
}
