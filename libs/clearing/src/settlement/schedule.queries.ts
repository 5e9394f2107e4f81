import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, type Instant, Ledger, problem, timeOf } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { dueAround, type Schedule, scheduleSlice } from './schedule.js';
import type { ScheduleReply } from './schedule.shapes.js';

const noSchedule = problem('schedule_not_found', 404, 'Periods close only on request.');

export function scheduleReply(schedule: Schedule, now: Instant): ScheduleReply {
  const { every, timeZone, at, weekday, day } = schedule;
  return { every, timeZone, at, weekday, day, nextAt: timeOf(dueAround(schedule, now).next) };
}

export class GetSchedule extends Query<ScheduleReply> {
  constructor(readonly context: Context) {
    super();
  }
}

@QueryHandler(GetSchedule)
export class GetScheduleHandler implements IQueryHandler<GetSchedule> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context }: GetSchedule): Promise<ScheduleReply> {
    const schedule = await this.ledger.read(NETWORK, (stream) => stream.state(scheduleSlice));
    return scheduleReply(schedule ?? fail(noSchedule), context.now);
  }
}
