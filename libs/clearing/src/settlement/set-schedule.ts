import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import { type Context, fail, invalidField, Ledger } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { type Schedule, ScheduleSet } from './schedule.js';
import { scheduleReply } from './schedule.replies.js';
import { ScheduleReply, ScheduleRequest } from './schedule.shapes.js';

/** Without a request, it ends the schedule. */
export class SetSchedule extends Command<ScheduleReply | undefined> {
  constructor(
    readonly context: Context,
    readonly request?: ScheduleRequest,
  ) {
    super();
  }
}

@CommandHandler(SetSchedule)
export class SetScheduleHandler implements ICommandHandler<SetSchedule> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetSchedule): Promise<ScheduleReply | undefined> {
    const schedule = request && scheduleFrom(request);
    await this.ledger.execute({
      name: 'SetSchedule',
      stream: NETWORK,
      context,
      request,
      decide: () => ScheduleSet({ schedule }),
    });
    return schedule && scheduleReply(schedule, context.now);
  }
}

@Controller()
export class SetScheduleController extends BusController {
  @Route('PUT /v1/settlement-schedule', {
    summary: 'Close periods daily, weekly or monthly',
    callers: ['operator'],
    reply: ScheduleReply,
  })
  setSchedule(@Caller() context: Context, @Body() request: ScheduleRequest) {
    return this.commands.execute(new SetSchedule(context, request));
  }

  @Route('DELETE /v1/settlement-schedule', {
    summary: 'Close periods only on request',
    callers: ['operator'],
  })
  endSchedule(@Caller() context: Context) {
    return this.commands.execute(new SetSchedule(context));
  }
}

function scheduleFrom({ every, timeZone, at = '00:00', weekday, day }: ScheduleRequest): Schedule {
  if (weekday !== undefined && every !== 'week')
    fail(invalidField('weekday', 'is only for every week'));
  if (day !== undefined && every !== 'month') fail(invalidField('day', 'is only for every month'));
  return {
    every,
    timeZone,
    at,
    weekday: every === 'week' ? (weekday ?? 'monday') : undefined,
    day: every === 'month' ? (day ?? 1) : undefined,
  };
}
