import { Injectable } from '@nestjs/common';
import { Clock, type Instant, Ledger, systemContext, timeOf } from '#kernel/ledger';
import { Background } from '#kernel/projections';
import { NETWORK } from '#payments/members';
import { PeriodCloser } from './period-closer.js';
import { dueAround, scheduleSlice } from './schedule.js';
import { isAhead } from './settlement.js';

const LOOK_EVERY_MS = 1000;

/**
 * Closes the period when the schedule says. A cut can only be made at the log's end, so however many
 * times were missed while nothing ran, one cut catches up with them all.
 */
@Injectable()
export class Scheduler {
  constructor(ledger: Ledger, closer: PeriodCloser, clock: Clock, background: Background) {
    let firstLook: Instant | undefined;
    background.tasks.push({
      name: 'settlement_schedule',
      restMs: LOOK_EVERY_MS,
      async step() {
        const schedule = await ledger.readRecent(NETWORK, scheduleSlice, LOOK_EVERY_MS);
        if (!schedule) return false;
        const now = clock.now();
        const { last } = dueAround(schedule, now);
        // A schedule that a clock far ahead recorded would otherwise wait for that date.
        firstLook = Math.min(firstLook ?? now, now);
        const since = isAhead(schedule.since, now) ? firstLook : schedule.since;
        if (last > since) await closer.closeOnce(timeOf(last), systemContext(now));
        return false;
      },
    });
  }
}
