import { Injectable } from '@nestjs/common';
import { fail, Ledger, Log, type LoggedEvent, problem } from '#kernel/ledger';
import type { Position } from '#stores/events';
import { PERIODS, periodsSlice } from './settlement.js';

export const settlementNotFound = problem(
  'settlement_not_found',
  404,
  'There is no such settlement.',
);

/** The period that no cut has closed yet. */
export const OPEN = 'open';

export function settlementNumber(id: string): number {
  return /^[1-9]\d{0,8}$/.test(id) ? Number(id) : fail(settlementNotFound);
}

/** Finds periods in this store's log. Their bounds are positions, and so are never stored in it. */
@Injectable()
export class Periods {
  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
  ) {}

  /** The event that closed a period. Nothing for period 0, before the first. */
  async cut(settlement: number): Promise<LoggedEvent | undefined> {
    if (settlement === 0) return undefined;
    return (await this.log.eventAt(PERIODS, settlement - 1)) ?? fail(settlementNotFound);
  }

  /** The bounds of a settlement's period, or of the open one. */
  async bounds(id: string): Promise<{ above?: Position; upTo?: Position }> {
    if (id === OPEN) {
      const closed = await this.ledger.read(PERIODS, (stream) => stream.state(periodsSlice));
      return { above: (await this.cut(closed))?.position };
    }
    const settlement = settlementNumber(id);
    const [start, end] = await Promise.all([this.cut(settlement - 1), this.cut(settlement)]);
    return { above: start?.position, upTo: end?.position };
  }
}
