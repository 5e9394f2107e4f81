import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, maySee, type MemberContext } from '#kernel/ledger';
import { fieldsOf, type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import { runNotFound } from './reporting.js';
import { type RunDocument, runs } from './runs.projection.js';
import type { RunReply, RunsQuery } from './runs.shapes.js';

function runReply(document: Document<RunDocument>): RunReply {
  const { home, sequence, ...run } = fieldsOf(document);
  return run;
}

export class GetRun extends Query<RunReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetRun)
export class GetRunHandler implements IQueryHandler<GetRun> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, freshness }: GetRun): Promise<RunReply> {
    const run = await this.readModels.get(runs, id, freshness);
    return run && maySee(context, run.home) ? runReply(run) : fail(runNotFound);
  }
}

export class ListRuns extends Query<List<RunReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: RunsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListRuns)
export class ListRunsHandler implements IQueryHandler<ListRuns> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, query }: ListRuns): Promise<List<RunReply>> {
    const { account, status } = query;
    let walk = { index: 'byHome', equal: [member] };
    if (account !== undefined) walk = { index: 'byAccount', equal: [member, account] };
    else if (status !== undefined) walk = { index: 'byStatus', equal: [member, status] };
    return mapList(
      await this.readModels.page(runs, walk, query, (run) => run.status === (status ?? run.status)),
      runReply,
    );
  }
}
