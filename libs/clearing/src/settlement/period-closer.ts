import { Injectable } from '@nestjs/common';
import {
  type Context,
  isPassing,
  Ledger,
  type LedgerEvent,
  type StreamView,
  UnknownEvent,
} from '#kernel/ledger';
import { Alerts } from '#kernel/projections';
import { messageOf } from '#stores/drivers';
import { closePeriod, type Cut, isAhead, isCutDue, lastDueSlice, PERIODS } from './settlement.js';
import { StatementIssuer } from './statement-issuer.js';

/** Makes a cut, and sees its statements issued. */
@Injectable()
export class PeriodCloser {
  /** Features post here what they have kept off the statements during the period. */
  readonly beforeCut: ((context: Context) => Promise<void>)[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly issuer: StatementIssuer,
    private readonly alerts: Alerts,
  ) {}

  async close(context: Context): Promise<LedgerEvent<Cut>> {
    const command = { name: 'ClosePeriod', stream: PERIODS, context, request: {} };
    if (!(await this.ledger.isRepeat(command))) await this.prepare(context);
    const cut = await this.ledger.execute({ ...command, decide: (stream) => closePeriod(stream) });
    await this.issuer.completeUpTo(cut.data.settlement);
    return cut;
  }

  /** However many nodes ask, there is one cut for each time. A workflow issues its statements. */
  async closeOnce(dueAt: string, context: Context): Promise<void> {
    const last = await this.ledger.readRecent(PERIODS, lastDueSlice, Infinity);
    if (isAhead(Date.parse(last), context.now))
      this.alerts.raise(
        'settlement_clock',
        `A period was closed as due at ${last}, which is yet to come. Check the nodes' clocks.`,
      );
    else this.alerts.clear('settlement_clock');
    if (dueAt === last) return;
    const isDue = (stream: StreamView) => isCutDue(stream, dueAt, context.now);
    if (!(await this.ledger.read(PERIODS, isDue))) return;
    await this.prepare(context);
    await this.ledger.ensure(PERIODS, context, (stream) =>
      isDue(stream) ? [closePeriod(stream, dueAt)] : [],
    );
  }

  /** What a feature fails to post now, it posts before a later cut. The other members need not wait for it. */
  private async prepare(context: Context): Promise<void> {
    const failures: string[] = [];
    for (const step of this.beforeCut) {
      await step(context).catch((error: unknown) => {
        if (isPassing(error) || error instanceof UnknownEvent) throw error;
        failures.push(messageOf(error));
      });
    }
    if (failures.length === 0) this.alerts.clear('period_closing');
    else
      this.alerts.raise(
        'period_closing',
        `Some amounts wait for a later period: ${failures.join('; ')}`,
      );
  }
}
