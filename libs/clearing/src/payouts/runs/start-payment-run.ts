import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Count, Flag, OPTIONAL } from '#api/http';
import { settlementNumber } from '#clearing/settlement';
import { type Context, Ledger } from '#kernel/ledger';
import { PAYOUTS } from '../stream.js';
import { DEFAULT_LEAD_DAYS } from '../terms/terms.js';
import { LEAD_DAYS } from '../terms/terms.shapes.js';
import { PaymentRunWorkflow } from './payment-run-workflow.js';
import { RunReader } from './run-reader.js';
import { runReply } from './runs.replies.js';
import { PaymentRunReply } from './runs.shapes.js';
import { startRun } from './starting.js';

export class StartPaymentRun extends Command<PaymentRunReply> {
  context!: Context;
  id!: string;
  @Flag('Also pay every earlier settlement that no run has taken', OPTIONAL)
  includeEarlier?: boolean;
  @Count('Banking days from today to the payments. 1 where absent.', LEAD_DAYS) leadDays?: number;
}

@CommandEndpoint(StartPaymentRun, 'POST /v1/settlements/:id/payment-runs', {
  summary: "Pay a settlement's statements, and whatever is unpaid",
  callers: ['operator'],
  reply: PaymentRunReply,
  creates: true,
})
export class StartPaymentRunHandler implements ICommandHandler<StartPaymentRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly workflow: PaymentRunWorkflow,
    private readonly runs: RunReader,
  ) {}

  async execute({ context, id, ...request }: StartPaymentRun): Promise<PaymentRunReply> {
    const wanted = { settlement: settlementNumber(id), leadDays: DEFAULT_LEAD_DAYS, ...request };
    // A run is never taken back, so none starts on statements that cannot be read.
    await this.workflow.payablesOf(wanted.settlement);
    const { data, correlationId } = await this.ledger.execute({
      name: 'StartPaymentRun',
      stream: PAYOUTS,
      context,
      request: { settlement: id, ...request },
      decide: (stream) => startRun(stream, wanted, context.now),
    });
    await this.workflow.complete(data.run, correlationId);
    return runReply(context, await this.runs.withId(String(data.run)));
  }
}
