import { Injectable } from '@nestjs/common';
import { Clock, Ledger, systemContext, timeOf } from '#ledger';
import { NETWORK } from '#members';
import { Background } from '#projections';
import { PeriodCloser } from './period-closer.js';
import { dueAround, scheduleSlice } from './schedule.js';

const LOOK_EVERY_MS = 1000;

/**
 * Closes the period when the schedule says. A cut can only be made at the log's end, so however many
 * times were missed while nothing ran, one cut catches up with them all.
 */
@Injectable()
export class Scheduler {
  constructor(ledger: Ledger, closer: PeriodCloser, clock: Clock, background: Background) {
    background.tasks.push({
      name: 'settlement_schedule',
      restMs: LOOK_EVERY_MS,
      async step() {
        const schedule = await ledger.readRecent(NETWORK, scheduleSlice, LOOK_EVERY_MS);
        if (!schedule) return false;
        const now = clock.now();
        const { last } = dueAround(schedule, now);
        if (last > schedule.since) await closer.closeOnce(timeOf(last), systemContext(now));
        return false;
      },
    });
  }
}
