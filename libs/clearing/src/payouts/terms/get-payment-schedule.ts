import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { Ledger } from '#kernel/ledger';
import { PAYOUTS } from '../stream.js';
import { termsSlice } from './terms.js';
import { ScheduleBody } from './terms.shapes.js';

export class GetPaymentSchedule extends ItemQuery<ScheduleBody> {}

@QueryEndpoint(GetPaymentSchedule, 'GET /v1/payment-schedule', {
  summary: 'Get that setting',
  callers: ['operator', 'member'],
  reply: ScheduleBody,
})
export class GetPaymentScheduleHandler implements IQueryHandler<GetPaymentSchedule> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<ScheduleBody> {
    return this.ledger.read(PAYOUTS, (stream) => stream.state(termsSlice).schedule);
  }
}
