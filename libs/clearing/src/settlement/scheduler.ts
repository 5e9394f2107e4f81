import { Injectable } from '@nestjs/common';
import { Clock, Ledger, systemContext, timeOf } from '#kernel/ledger';
import type { Task, TaskSource } from '#kernel/projections';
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
export class Scheduler implements TaskSource {
  private firstLook = Infinity;

  constructor(
    private readonly ledger: Ledger,
    private readonly closer: PeriodCloser,
    private readonly clock: Clock,
  ) {}

  tasks(): Task[] {
    return [{ name: 'settlement_schedule', restMs: LOOK_EVERY_MS, step: () => this.closeIfDue() }];
  }

  private async closeIfDue(): Promise<boolean> {
    const schedule = await this.ledger.readRecent(NETWORK, scheduleSlice, LOOK_EVERY_MS);
    if (!schedule) return false;
    const now = this.clock.now();
    const { last } = dueAround(schedule, now);
    // A schedule that a clock far ahead recorded would otherwise wait for that date.
    this.firstLook = Math.min(this.firstLook, now);
    const since = isAhead(schedule.since, now) ? this.firstLook : schedule.since;
    if (last > since) await this.closer.closeOnce(timeOf(last), systemContext(now));
    return false;
  }
}
