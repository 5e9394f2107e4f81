import { IANAZone } from 'luxon';
import { Choice, Count, Field, type FieldOptions, OPTIONAL, Time } from '#api/http';
import { type Schedule, WEEKDAYS } from './schedule.js';

const TIME_OF_DAY = /^([01]\d|2[0-3]):[0-5]\d$/;

export const TimeZone = (description: string, options?: FieldOptions) =>
  Field(
    description,
    (value) =>
      typeof value === 'string' &&
      /^[A-Za-z][\w/+-]{0,63}$/.test(value) &&
      IANAZone.isValidZone(value)
        ? undefined
        : { complaint: 'must be the name of a time zone, such as America/New_York' },
    { type: 'string', example: 'America/New_York' },
    options,
  );

export class ScheduleRequest {
  @Choice('How often', ['day', 'week', 'month']) every!: Schedule['every'];
  @TimeZone('Whose wall clock') timeZone!: string;
  @Field(
    'The time of day; 00:00 where absent',
    (value) =>
      typeof value === 'string' && TIME_OF_DAY.test(value)
        ? undefined
        : { complaint: 'must be a time of day, such as 17:30' },
    { type: 'string', pattern: TIME_OF_DAY.source },
    OPTIONAL,
  )
  at?: string;
  @Choice('For every week; monday where absent', WEEKDAYS, OPTIONAL) weekday?: Schedule['weekday'];
  @Count('For every month; 1 where absent, and the last in a shorter month', {
    min: 1,
    max: 31,
    optional: true,
  })
  day?: number;
}

export class ScheduleReply extends ScheduleRequest {
  @Time('When the next settlement is due') nextAt!: string;
}
