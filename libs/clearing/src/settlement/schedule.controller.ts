import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { SetSchedule } from './schedule.commands.js';
import { GetSchedule } from './schedule.queries.js';
import { ScheduleReply, ScheduleRequest } from './schedule.shapes.js';

@ApiTags('Settlement')
@Controller()
export class ScheduleController extends BusController {
  @Route('PUT /v1/settlement-schedule', {
    summary: 'Close periods daily, weekly or monthly',
    callers: ['operator'],
    reply: ScheduleReply,
  })
  setSchedule(@Caller() context: Context, @Body() request: ScheduleRequest) {
    return this.commands.execute(new SetSchedule(context, request));
  }

  @Route('GET /v1/settlement-schedule', {
    summary: 'Get the schedule',
    callers: ['operator', 'member'],
    reply: ScheduleReply,
  })
  getSchedule(@Caller() context: Context, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetSchedule(context));
  }

  @Route('DELETE /v1/settlement-schedule', {
    summary: 'Close periods only on request',
    callers: ['operator'],
  })
  endSchedule(@Caller() context: Context) {
    return this.commands.execute(new SetSchedule(context));
  }
}
