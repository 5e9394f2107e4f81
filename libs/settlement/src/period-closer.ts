import { Injectable } from '@nestjs/common';
import { type Context, Ledger, type LedgerEvent } from '#ledger';
import { closePeriod, PERIODS } from './settlement.js';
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

  async close(context: Context): Promise<LedgerEvent<{ settlement: number }>> {
    const command = { name: 'ClosePeriod', stream: PERIODS, context, request: {} };
    if (!(await this.ledger.isRepeat(command))) {
      for (const step of this.beforeCut) await step(context);
    }
    const cut = await this.ledger.execute({ ...command, decide: closePeriod });
    await this.issuer.completeUpTo(cut.data.settlement);
    return cut;
  }
}
