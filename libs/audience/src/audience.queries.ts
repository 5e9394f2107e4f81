import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Context } from '#ledger';
import type { AudienceFileQuery, AudienceReply } from './audience.shapes.js';
import { Reports } from './reports.js';

export class GetAudience extends Query<AudienceReply> {
  constructor(
    readonly context: Context,
    readonly query: AudienceFileQuery,
  ) {
    super();
  }
}

@QueryHandler(GetAudience)
export class GetAudienceHandler implements IQueryHandler<GetAudience> {
  constructor(private readonly reports: Reports) {}

  execute({ context, query }: GetAudience): Promise<AudienceReply> {
    return this.reports.count(context, query);
  }
}
