import { type Instant, timeOf } from '#kernel/ledger';
import { dueAround, type Schedule } from './schedule.js';
import { ScheduleReply } from './schedule.shapes.js';

export function scheduleReply(schedule: Schedule, now: Instant): ScheduleReply {
  const { every, timeZone, at, weekday, day } = schedule;
  return { every, timeZone, at, weekday, day, nextAt: timeOf(dueAround(schedule, now).next) };
}
