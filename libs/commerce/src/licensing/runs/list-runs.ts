import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint, Text } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { runs } from './runs.projection.js';
import { runReply } from './runs.replies.js';
import { RunReply, STATUSES } from './runs.shapes.js';

export class ListRuns extends PagedQuery<List<RunReply>> {
  context!: MemberContext;
  @Text("Only this account's", OPTIONAL) account?: string;
  @Choice('Only those that stand so', STATUSES, OPTIONAL) status?: string;
}

@QueryEndpoint(ListRuns, 'GET /v1/runs', {
  summary: "List the home's runs",
  callers: ['home'],
  reply: ListOf(RunReply),
})
export class ListRunsHandler implements IQueryHandler<ListRuns> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, ...query }: ListRuns): Promise<List<RunReply>> {
    const { account, status } = query;
    let range = { index: 'byHome', equal: [member] };
    if (account !== undefined) range = { index: 'byAccount', equal: [member, account] };
    else if (status !== undefined) range = { index: 'byStatus', equal: [member, status] };
    return mapList(
      await this.readModels.page(
        runs,
        range,
        query,
        (run) => run.status === (status ?? run.status),
      ),
      runReply,
    );
  }
}
