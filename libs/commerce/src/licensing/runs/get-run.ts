import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type Context, fail, maySee } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { runNotFound } from './reporting.js';
import { runs } from './runs.projection.js';
import { runReply } from './runs.replies.js';
import { RunReply } from './runs.shapes.js';

export class GetRun extends ItemQuery<RunReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetRun, 'GET /v1/runs/:id', {
  summary: 'Get a run',
  callers: ['home', 'operator'],
  reply: RunReply,
})
export class GetRunHandler implements IQueryHandler<GetRun> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, ...freshness }: GetRun): Promise<RunReply> {
    const run = await this.readModels.get(runs, id, freshness);
    return run && maySee(context, run.home) ? runReply(run) : fail(runNotFound);
  }
}
