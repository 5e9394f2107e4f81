import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, maySee, type MemberContext } from '#ledger';
import { ZERO } from '#money';
import {
  change,
  fieldsOf,
  type Freshness,
  insert,
  type List,
  mapList,
  type Projection,
  ReadModels,
} from '#projections';
import type { Document } from '#read-store';
import { runNotFound } from './reporting.js';
import { ResourcesAcquired, type RunEnd, RunEnded, RunRenewed, RunStarted } from './run.js';
import type { RunEndReply, RunReply, RunsQuery } from './runs.shapes.js';

export function runEndReply({ id, account, status, paid, charges }: RunEnd): RunEndReply {
  return {
    id,
    status,
    paid,
    charges: charges.map(({ resource, payer = account, presented, amount, rule }) => ({
      resource,
      payer,
      presented,
      amount,
      rule,
    })),
  };
}

type RunDocument = RunReply & { readonly home: string; readonly sequence: number };

export const runs: Projection<RunDocument> = {
  name: 'runs',
  version: 1,
  indexes: {
    byHome: ['home', 'sequence'],
    byStatus: ['home', 'status', 'sequence'],
    byAccount: ['home', 'account', 'sequence'],
    byExpiry: ['status', 'expiresAt'],
  },
  amounts: ['held', 'paid'],
  project(event) {
    const set = (id: string, fields: Partial<RunDocument>) => [
      change<RunDocument>(id, () => fields),
    ];
    if (RunStarted.is(event)) {
      const { id, account, home, resource, currency, held, expiresAt } = event.data;
      const begun = {
        status: 'running',
        paid: ZERO,
        charges: [],
        startedAt: event.time,
        sequence: event.position,
      };
      return [insert(id, { id, account, home, resource, currency, held, expiresAt, ...begun })];
    }
    if (ResourcesAcquired.is(event)) return set(event.data.id, { held: event.data.held });
    if (RunRenewed.is(event)) return set(event.data.id, { expiresAt: event.data.expiresAt });
    return RunEnded.is(event)
      ? set(event.data.id, { ...runEndReply(event.data), held: ZERO, endedAt: event.time })
      : [];
  },
};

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
