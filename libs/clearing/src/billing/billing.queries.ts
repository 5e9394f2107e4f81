import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { DateTime } from 'luxon';
import { Periods } from '#clearing/settlement';
import { type Context, fail, invalidField, timeOf } from '#kernel/ledger';
import type { BillingQuery, DigestQuery } from './billing.shapes.js';
import { Bills, type HomesBills } from './bills.js';

export class GetBilling extends Query<HomesBills> {
  constructor(
    readonly context: Context,
    readonly settlement: string,
    readonly query: BillingQuery,
  ) {
    super();
  }
}

@QueryHandler(GetBilling)
export class GetBillingHandler implements IQueryHandler<GetBilling> {
  constructor(
    private readonly bills: Bills,
    private readonly periods: Periods,
  ) {}

  async execute({ context, settlement, query }: GetBilling): Promise<HomesBills> {
    return this.bills.within(context, query, {
      of: 'log',
      ...(await this.periods.bounds(settlement)),
    });
  }
}

export class GetDigest extends Query<HomesBills> {
  constructor(
    readonly context: Context,
    readonly date: string,
    readonly query: DigestQuery,
  ) {
    super();
  }
}

@QueryHandler(GetDigest)
export class GetDigestHandler implements IQueryHandler<GetDigest> {
  constructor(private readonly bills: Bills) {}

  async execute({ context, date, query }: GetDigest): Promise<HomesBills> {
    const day = DateTime.fromFormat(date, 'yyyy-MM-dd', { zone: query.timeZone ?? 'utc' });
    if (!day.isValid) fail(invalidField('date', 'must be a date, such as 2030-01-31'));
    const bounds = { above: timeOf(day.toMillis() - 1), upTo: timeOf(day.endOf('day').toMillis()) };
    return this.bills.within(context, query, { of: 'time', ...bounds });
  }
}
