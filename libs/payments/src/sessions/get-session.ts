import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, type MemberContext } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { sessionNotFound } from './lifecycle.js';
import { sessions } from './sessions.projection.js';
import { sessionReply } from './sessions.replies.js';
import { SessionReply } from './sessions.shapes.js';

export class GetSession extends ItemQuery<SessionReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetSession, 'GET /v1/sessions/:id', {
  summary: 'Get a session',
  callers: ['home'],
  reply: SessionReply,
})
export class GetSessionHandler implements IQueryHandler<GetSession> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, ...freshness }: GetSession): Promise<SessionReply> {
    const session = await this.readModels.get(sessions, id, freshness);
    return session?.home === context.member
      ? sessionReply(session, context.now)
      : fail(sessionNotFound);
  }
}
