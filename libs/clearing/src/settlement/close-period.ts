import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { PeriodCloser } from './period-closer.js';
import { SettlementSummaryReply } from './settlement.shapes.js';

export class ClosePeriod extends Command<SettlementSummaryReply> {
  context!: Context;
}

@CommandEndpoint(ClosePeriod, 'POST /v1/settlements', {
  summary: 'Close the period, and issue its statements',
  callers: ['operator'],
  reply: SettlementSummaryReply,
  creates: true,
})
export class ClosePeriodHandler implements ICommandHandler<ClosePeriod> {
  constructor(private readonly closer: PeriodCloser) {}

  async execute({ context }: ClosePeriod): Promise<SettlementSummaryReply> {
    const { data, time } = await this.closer.close(context);
    return { id: String(data.settlement), closedAt: time };
  }
}
