import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Context } from '#kernel/ledger';
import { PeriodCloser } from './period-closer.js';
import type { SettlementSummaryReply } from './settlement.shapes.js';

export class ClosePeriod extends Command<SettlementSummaryReply> {
  constructor(readonly context: Context) {
    super();
  }
}

@CommandHandler(ClosePeriod)
export class ClosePeriodHandler implements ICommandHandler<ClosePeriod> {
  constructor(private readonly closer: PeriodCloser) {}

  async execute({ context }: ClosePeriod): Promise<SettlementSummaryReply> {
    const { data, time } = await this.closer.close(context);
    return { id: String(data.settlement), closedAt: time };
  }
}
