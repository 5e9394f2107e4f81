import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { sessions } from './sessions.projection.js';
import { sessionReply } from './sessions.replies.js';
import { SessionReply } from './sessions.shapes.js';

export class ListSessions extends PagedQuery<List<SessionReply>> {
  context!: MemberContext;
  @Text("Only this account's sessions", OPTIONAL) account?: string;
}

@QueryEndpoint(ListSessions, 'GET /v1/sessions', {
  summary: "List the home's sessions, oldest first",
  callers: ['home'],
  reply: ListOf(SessionReply),
})
export class ListSessionsHandler implements IQueryHandler<ListSessions> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member, now }, ...query }: ListSessions): Promise<List<SessionReply>> {
    const range =
      query.account === undefined
        ? { index: 'byHome', equal: [member] }
        : { index: 'byAccount', equal: [member, query.account] };
    return mapList(await this.readModels.page(sessions, range, query), (each) =>
      sessionReply(each, now),
    );
  }
}
