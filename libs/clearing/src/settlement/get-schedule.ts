import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type Context, fail, Ledger, problem } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { scheduleSlice } from './schedule.js';
import { scheduleReply } from './schedule.replies.js';
import { ScheduleReply } from './schedule.shapes.js';

const noSchedule = problem('schedule_not_found', 404, 'Periods close only on request.');

export class GetSchedule extends ItemQuery<ScheduleReply> {
  context!: Context;
}

@QueryEndpoint(GetSchedule, 'GET /v1/settlement-schedule', {
  summary: 'Get the schedule',
  callers: ['operator', 'member'],
  reply: ScheduleReply,
})
export class GetScheduleHandler implements IQueryHandler<GetSchedule> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context }: GetSchedule): Promise<ScheduleReply> {
    const schedule = await this.ledger.read(NETWORK, (stream) => stream.state(scheduleSlice));
    return scheduleReply(schedule ?? fail(noSchedule), context.now);
  }
}
