import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#ledger';
import { closePeriod, PERIODS } from './settlement.js';
import type { SettlementSummaryReply } from './settlement.shapes.js';
import { StatementIssuer } from './statement-issuer.js';

export class ClosePeriod extends Command<SettlementSummaryReply> {
  constructor(readonly context: Context) {
    super();
  }
}

@CommandHandler(ClosePeriod)
export class ClosePeriodHandler implements ICommandHandler<ClosePeriod> {
  constructor(
    private readonly ledger: Ledger,
    private readonly issuer: StatementIssuer,
  ) {}

  async execute({ context }: ClosePeriod): Promise<SettlementSummaryReply> {
    const { data, time } = await this.ledger.execute({
      name: 'ClosePeriod',
      stream: PERIODS,
      context,
      request: {},
      decide: closePeriod,
    });
    await this.issuer.completeUpTo(data.settlement);
    return { id: String(data.settlement), closedAt: time };
  }
}
