import type { IQueryHandler } from '@nestjs/cqrs';
import {
  Choices,
  Flag,
  ItemQuery,
  Name,
  Nested,
  OPTIONAL,
  QueryEndpoint,
  Text,
  Time,
} from '#api/http';
import { type Context, fail, timeOf } from '#kernel/ledger';
import { Directory } from './directory.js';
import { memberNotFound } from './membership.js';
import { type Role, ROLES } from './network.js';

class CallingMember {
  @Name('The member') id!: string;
  @Text('Its name') name!: string;
  @Choices('Its roles', ROLES) roles!: readonly Role[];
  @Flag('It can only read') suspended!: boolean;
}

export class CallerReply {
  @Nested('Absent for the operator', CallingMember, OPTIONAL) member?: CallingMember;
  @Time("This node's clock") time!: string;
}

export class GetCaller extends ItemQuery<CallerReply> {
  context!: Context;
}

@QueryEndpoint(GetCaller, 'GET /v1/caller', {
  summary: 'Whose key this is',
  callers: ['operator', 'member'],
  reply: CallerReply,
})
export class GetCallerHandler implements IQueryHandler<GetCaller> {
  constructor(private readonly directory: Directory) {}

  async execute({ context: { member, now } }: GetCaller): Promise<CallerReply> {
    if (member === undefined) return { time: timeOf(now) };
    const { members } = await this.directory.current();
    const { id, name, roles, suspended } = members.get(member) ?? fail(memberNotFound);
    return { member: { id, name, roles, suspended }, time: timeOf(now) };
  }
}
