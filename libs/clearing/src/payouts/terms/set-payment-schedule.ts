import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { PAYOUTS } from '../stream.js';
import { DEFAULT_LEAD_DAYS, PaymentScheduleSet } from './terms.js';
import { ScheduleBody } from './terms.shapes.js';

export class SetPaymentSchedule extends IntersectionType(Command<ScheduleBody>, ScheduleBody) {
  context!: Context;
}

@CommandEndpoint(SetPaymentSchedule, 'PUT /v1/payment-schedule', {
  summary: 'Say whether a payment run follows each settlement',
  callers: ['operator'],
  reply: ScheduleBody,
})
export class SetPaymentScheduleHandler implements ICommandHandler<SetPaymentSchedule> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetPaymentSchedule): Promise<ScheduleBody> {
    const { afterEachSettlement, leadDays = DEFAULT_LEAD_DAYS } = request;
    const { data } = await this.ledger.execute({
      name: 'SetPaymentSchedule',
      stream: PAYOUTS,
      context,
      request,
      decide: () => PaymentScheduleSet({ afterEachSettlement, leadDays }),
    });
    return data;
  }
}
