import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { settlementNumber } from '#clearing/settlement';
import { type Context, Ledger } from '#kernel/ledger';
import { PAYOUTS } from '../stream.js';
import { DEFAULT_LEAD_DAYS } from '../terms/terms.js';
import { Runner } from './payment-run-workflow.js';
import { RunReader } from './run-reader.js';
import { runReply } from './runs.replies.js';
import type { PaymentRunReply, PaymentRunRequest } from './runs.shapes.js';
import { startRun } from './starting.js';

export class StartPaymentRun extends Command<PaymentRunReply> {
  constructor(
    readonly context: Context,
    readonly settlement: string,
    readonly request: PaymentRunRequest,
  ) {
    super();
  }
}

@CommandHandler(StartPaymentRun)
export class StartPaymentRunHandler implements ICommandHandler<StartPaymentRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly runner: Runner,
    private readonly runs: RunReader,
  ) {}

  async execute({ context, settlement: id, request }: StartPaymentRun): Promise<PaymentRunReply> {
    const wanted = { settlement: settlementNumber(id), leadDays: DEFAULT_LEAD_DAYS, ...request };
    // A run is never taken back, so none starts on statements that cannot be read.
    await this.runner.payablesOf(wanted.settlement);
    const { data, correlationId } = await this.ledger.execute({
      name: 'StartPaymentRun',
      stream: PAYOUTS,
      context,
      request: { settlement: id, ...request },
      decide: (stream) => startRun(stream, wanted, context.now),
    });
    await this.runner.complete(data.run, correlationId);
    return runReply(context, await this.runs.withId(String(data.run)));
  }
}
