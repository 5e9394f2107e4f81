import { Injectable } from '@nestjs/common';
import { EventCatalog, fail, intact, Ledger, Log, type Problem, problem } from '#kernel/ledger';
import { type Payment, PaymentOrdered } from '../payments/payment.js';
import { PAYOUTS } from '../stream.js';
import {
  completionKey,
  type Deferral,
  latestRunKey,
  PaymentDeferred,
  PaymentRunStarted,
  type RunTerms,
  startKey,
} from './run.js';

const runNotFound = problem('payment_run_not_found', 404, 'There is no such payment run.');
const noRunYet = { ...runNotFound, detail: 'No payment run has followed this settlement.' };
const underWay = problem(
  'payment_run_under_way',
  503,
  'The payment run has not dealt with every member yet. Try again.',
);

/** A completed run, as it was made. Nothing that happens to its payments changes this. */
export interface RunRecord extends RunTerms {
  readonly createdAt: string;
  readonly payments: readonly Payment[];
  readonly unpaid: readonly Deferral[];
}

/** Reads runs from the log, because a bank file must not inherit a projection's bug. */
@Injectable()
export class RunReader {
  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly catalog: EventCatalog,
  ) {}

  async withId(id: string): Promise<RunRecord> {
    if (!/^[1-9]\d{0,8}$/.test(id)) fail(runNotFound);
    return this.read(startKey(Number(id)), runNotFound);
  }

  latestAfter(settlement: number): Promise<RunRecord> {
    return this.read(latestRunKey(settlement), noRunYet);
  }

  private async read(key: string, notFound: Problem): Promise<RunRecord> {
    const start = await this.ledger.read(PAYOUTS, (stream) => stream.recall(key));
    if (!PaymentRunStarted.is(start)) return fail(notFound);
    const { run } = start.data;
    const end =
      (await this.ledger.read(PAYOUTS, (stream) => stream.recall(completionKey(run)))) ??
      fail(underWay);

    const length = end.revision - start.revision - 1;
    const revisions = Array.from({ length }, (_, at) => start.revision + 1 + at);
    const payments: Payment[] = [];
    const unpaid: Deferral[] = [];
    for (const stored of await this.log.eventsAt(PAYOUTS, revisions)) {
      const event = this.catalog.upcast(intact(stored));
      if (PaymentOrdered.is(event) && event.data.run === run) payments.push(event.data);
      if (PaymentDeferred.is(event) && event.data.run === run) unpaid.push(event.data);
    }
    return { ...start.data, createdAt: start.time, payments, unpaid };
  }
}
