import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, fail, invalidField, Ledger } from '#kernel/ledger';
import { RunReader } from '../runs/run-reader.js';
import { partsOf, PAYOUTS } from '../stream.js';
import { markOutstanding, markPayment } from './marking.js';
import type { MarkRequest, RunMarkReply, RunMarkRequest } from './payments.shapes.js';

export class MarkPayment extends Command<void> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly request: MarkRequest,
  ) {
    super();
  }
}

@CommandHandler(MarkPayment)
export class MarkPaymentHandler implements ICommandHandler<MarkPayment> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id, request }: MarkPayment): Promise<void> {
    requireReasonFits(request);
    await this.ledger.execute({
      name: 'MarkPayment',
      stream: PAYOUTS,
      context,
      request: { id, ...request },
      decide: (stream) => markPayment(stream, id, request),
    });
  }
}

export class MarkPaymentRun extends Command<RunMarkReply> {
  constructor(
    readonly context: Context,
    readonly run: string,
    readonly request: RunMarkRequest,
  ) {
    super();
  }
}

@CommandHandler(MarkPaymentRun)
export class MarkPaymentRunHandler implements ICommandHandler<MarkPaymentRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly runs: RunReader,
  ) {}

  async execute({ context, run, request }: MarkPaymentRun): Promise<RunMarkReply> {
    requireReasonFits(request);
    const { file, ...mark } = request;
    const { payments } = await this.runs.withId(run);
    const chosen = payments.filter(({ transfer }) => !file || transfer?.file === file);
    let marked = 0;
    for (const part of partsOf(chosen)) {
      const events = await this.ledger.ensure(PAYOUTS, context, (stream) =>
        markOutstanding(stream, part, mark),
      );
      marked += events.length;
    }
    return { marked };
  }
}

function requireReasonFits({ status, reason }: MarkRequest): void {
  if (reason !== undefined && status !== 'returned') {
    fail(invalidField('reason', 'goes only with the status returned'));
  }
}
