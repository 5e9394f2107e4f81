import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, type Instant, type MemberContext, timeOf } from '#kernel/ledger';
import { fieldsOf, type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import { sessionNotFound } from './lifecycle.js';
import { type SessionDocument, sessions } from './sessions.projection.js';
import type { SessionReply, SessionsQuery } from './sessions.shapes.js';

export class GetSession extends Query<SessionReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetSession)
export class GetSessionHandler implements IQueryHandler<GetSession> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, freshness }: GetSession): Promise<SessionReply> {
    const session = await this.readModels.get(sessions, id, freshness);
    return session?.home === context.member
      ? sessionReply(session, context.now)
      : fail(sessionNotFound);
  }
}

export class ListSessions extends Query<List<SessionReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: SessionsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListSessions)
export class ListSessionsHandler implements IQueryHandler<ListSessions> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member, now }, query }: ListSessions): Promise<List<SessionReply>> {
    const walk =
      query.account === undefined
        ? { index: 'byHome', equal: [member] }
        : { index: 'byAccount', equal: [member, query.account] };
    return mapList(await this.readModels.page(sessions, walk, query), (each) =>
      sessionReply(each, now),
    );
  }
}

function sessionReply(document: Document<SessionDocument>, now: Instant): SessionReply {
  const { home, sequence, ...session } = fieldsOf(document);
  const lapsed = session.status === 'live' && session.expiresAt <= timeOf(now);
  return lapsed ? { ...session, status: 'expired', endedAt: session.expiresAt } : session;
}
