import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { Choice, CommandEndpoint, Count, OPTIONAL } from '#api/http';
import { chunksOf, type Context, Ledger } from '#kernel/ledger';
import { FILE_KINDS, type FileKind } from '../files/formats.js';
import { RunReader } from '../runs/run-reader.js';
import { PART_SIZE, PAYOUTS } from '../stream.js';
import { markOutstanding, requireReasonFits } from './marking.js';
import { MarkRequest } from './payments.shapes.js';

export class RunMarkReply {
  @Count('Payments that this request changed') marked!: number;
}

export class MarkPaymentRun extends IntersectionType(Command<RunMarkReply>, MarkRequest) {
  context!: Context;
  id!: string;
  @Choice('Only the payments in this file', FILE_KINDS, OPTIONAL) file?: FileKind;
}

@CommandEndpoint(MarkPaymentRun, 'PUT /v1/payment-runs/:id/status', {
  summary: "Mark those of a run's payments that are not yet paid or returned",
  callers: ['operator'],
  reply: RunMarkReply,
})
export class MarkPaymentRunHandler implements ICommandHandler<MarkPaymentRun> {
  constructor(
    private readonly ledger: Ledger,
    private readonly runs: RunReader,
  ) {}

  async execute({ context, id: run, ...request }: MarkPaymentRun): Promise<RunMarkReply> {
    requireReasonFits(request);
    const { file, ...mark } = request;
    const { payments } = await this.runs.withId(run);
    const chosen = payments.filter(({ transfer }) => !file || transfer?.file === file);
    let marked = 0;
    for (const part of chunksOf(chosen, PART_SIZE)) {
      const events = await this.ledger.ensure(PAYOUTS, context, (stream) =>
        markOutstanding(stream, part, mark),
      );
      marked += events.length;
    }
    return { marked };
  }
}
