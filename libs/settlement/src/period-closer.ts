import { Injectable } from '@nestjs/common';
import { type Context, Ledger, type LedgerEvent, type StreamView } from '#ledger';
import { closePeriod, type Cut, lastDueSlice, PERIODS } from './settlement.js';
import { StatementIssuer } from './statement-issuer.js';

/** Makes a cut, and sees its statements issued. */
@Injectable()
export class PeriodCloser {
  /** Features post here what they have kept off the statements during the period. */
  readonly beforeCut: ((context: Context) => Promise<void>)[] = [];

  constructor(
    private readonly ledger: Ledger,
    private readonly issuer: StatementIssuer,
  ) {}

  async close(context: Context): Promise<LedgerEvent<Cut>> {
    const command = { name: 'ClosePeriod', stream: PERIODS, context, request: {} };
    if (!(await this.ledger.isRepeat(command))) {
      for (const step of this.beforeCut) await step(context);
    }
    const cut = await this.ledger.execute({ ...command, decide: (stream) => closePeriod(stream) });
    await this.issuer.completeUpTo(cut.data.settlement);
    return cut;
  }

  /** However many nodes ask, there is one cut for each time. A process manager issues its statements. */
  async closeOnce(dueAt: string, context: Context): Promise<void> {
    if (dueAt <= (await this.ledger.readRecent(PERIODS, lastDueSlice, Infinity))) return;
    const isDue = (stream: StreamView) => dueAt > stream.state(lastDueSlice);
    if (!(await this.ledger.read(PERIODS, isDue))) return;
    for (const step of this.beforeCut) await step(context);
    await this.ledger.ensure(PERIODS, context, (stream) =>
      isDue(stream) ? [closePeriod(stream, dueAt)] : [],
    );
  }
}
