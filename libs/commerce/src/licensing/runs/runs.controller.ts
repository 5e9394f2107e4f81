import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { AcquireResource, FinishRun, RenewRun, StartRun } from './runs.commands.js';
import { GetRun, ListRuns } from './runs.queries.js';
import {
  AcquisitionReply,
  AcquisitionRequest,
  FinishRequest,
  HeartbeatReply,
  HeartbeatRequest,
  RunEndReply,
  RunReply,
  RunRequest,
  RunsQuery,
  RunStartReply,
} from './runs.shapes.js';

@ApiTags('Licensing: runs')
@Controller()
export class RunsController extends BusController {
  @Route('POST /v1/runs', {
    summary: 'Start a run: take seats, and hold what the meters may cost',
    callers: ['home'],
    reply: RunStartReply,
    creates: true,
  })
  startRun(@Caller() context: MemberContext, @Body() request: RunRequest) {
    return this.commands.execute(new StartRun(context, request));
  }

  @Route('POST /v1/runs/:id/acquisitions', {
    summary: 'Acquire a further resource',
    callers: ['home'],
    reply: AcquisitionReply,
    creates: true,
  })
  acquireResource(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: AcquisitionRequest,
  ) {
    return this.commands.execute(new AcquireResource(context, { ...request, id }));
  }

  @Route('POST /v1/runs/:id/heartbeats', {
    summary: 'Renew the lease, and report the usage so far',
    callers: ['home'],
    reply: HeartbeatReply,
  })
  renewRun(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: HeartbeatRequest,
  ) {
    return this.commands.execute(new RenewRun(context, { ...request, id }));
  }

  @Route('POST /v1/runs/:id/finish', {
    summary: 'Present the actual charges, pay them, and free the seats',
    callers: ['home'],
    reply: RunEndReply,
  })
  finishRun(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: FinishRequest,
  ) {
    return this.commands.execute(new FinishRun(context, { ...request, id }));
  }

  @Route('GET /v1/runs', {
    summary: "List the home's runs",
    callers: ['home'],
    reply: ListOf(RunReply),
  })
  listRuns(@Caller() context: MemberContext, @Query() query: RunsQuery) {
    return this.queries.execute(new ListRuns(context, query));
  }

  @Route('GET /v1/runs/:id', {
    summary: 'Get a run',
    callers: ['home', 'operator'],
    reply: RunReply,
  })
  getRun(@Caller() context: Context, @Param('id') id: string, @Query() query: FreshnessQuery) {
    return this.queries.execute(new GetRun(context, id, query));
  }
}
