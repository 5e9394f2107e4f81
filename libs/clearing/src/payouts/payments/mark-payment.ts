import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { PAYOUTS } from '../stream.js';
import { markPayment, requireReasonFits } from './marking.js';
import { MarkRequest } from './payments.shapes.js';

export class MarkPayment extends IntersectionType(Command<void>, MarkRequest) {
  context!: Context;
  id!: string;
}

@CommandEndpoint(MarkPayment, 'PUT /v1/payments/:id/status', {
  summary: 'Mark a payment as sent, paid or returned',
  callers: ['operator'],
})
export class MarkPaymentHandler implements ICommandHandler<MarkPayment> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id, ...request }: MarkPayment): Promise<void> {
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
