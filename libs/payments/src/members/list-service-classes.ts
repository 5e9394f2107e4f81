import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { fail, type MemberContext } from '#kernel/ledger';
import { type List, mapList, pageOfMap } from '#kernel/projections';
import { Directory } from './directory.js';
import { memberNotFound } from './membership.js';
import { ServiceClassReply } from './terms.shapes.js';

export class ListServiceClasses extends PagedQuery<List<ServiceClassReply>> {
  context!: MemberContext;
}

@QueryEndpoint(ListServiceClasses, 'GET /v1/service-classes', {
  summary: "List the home's service classes",
  callers: ['home'],
  reply: ListOf(ServiceClassReply),
})
export class ListServiceClassesHandler implements IQueryHandler<ListServiceClasses> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, ...paging }: ListServiceClasses): Promise<List<ServiceClassReply>> {
    const member =
      (await this.directory.current()).members.get(context.member) ?? fail(memberNotFound);
    return mapList(pageOfMap(member.serviceClasses, paging), ({ home, ...terms }) => terms);
  }
}
