import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { FreshnessQuery, ListOf, Nothing, Route } from '#api/http';
import { dryRun, type List, MAX_PAGE_SIZE } from '#kernel/projections';
import { PAGE_BYTES } from '#stores/drivers';
import { Runtime } from '../runtime.js';
import { Consumers } from './consumers.js';
import { DryRunReply, ProjectionReply } from './projections.shapes.js';

/** These touch no stream, so they are neither commands nor queries of the ledger. */
@ApiTags('Operations')
@Controller()
export class ProjectionsController {
  constructor(
    private readonly runtime: Runtime,
    private readonly consumers: Consumers,
  ) {}

  @Route('GET /v1/projections', {
    summary: 'Lag, failures and rebuilds of the projections and workflows',
    callers: ['operator'],
    reply: ListOf(ProjectionReply),
  })
  async listProjections(@Query() _: FreshnessQuery): Promise<List<ProjectionReply>> {
    return { items: await this.consumers.statuses() };
  }

  @Route('POST /v1/projections/:name/rebuilds', {
    summary: 'Start building a new copy beside the old, unless that is under way',
    callers: ['operator'],
    reply: ProjectionReply,
    creates: true,
  })
  async rebuildProjection(
    @Param('name') name: string,
    @Body() _: Nothing,
  ): Promise<ProjectionReply> {
    await this.consumers.projector(name).rebuild();
    return this.consumers.status(name);
  }

  @Route('POST /v1/projections/:name/dry-runs', {
    summary:
      'List the documents that a rebuild would change. It reads the whole log before it answers.',
    callers: ['operator'],
    reply: DryRunReply,
  })
  async dryRunProjection(@Param('name') name: string, @Body() _: Nothing): Promise<DryRunReply> {
    const { stores, feed } = this.runtime.history;
    const reply: DryRunReply = { count: 0, items: [] };
    let bytes = 0;
    for await (const difference of dryRun(
      this.consumers.projector(name).projection,
      stores.readStore,
      feed,
    )) {
      if (++reply.count > MAX_PAGE_SIZE || bytes >= 4 * PAGE_BYTES) continue;
      reply.items.push(difference);
      bytes += JSON.stringify(difference).length;
    }
    return reply;
  }
}
