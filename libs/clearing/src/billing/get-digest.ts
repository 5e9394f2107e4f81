import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { DateTime } from 'luxon';
import { BusController, Caller, OPTIONAL, Route } from '#api/http';
import { TimeZone } from '#clearing/settlement';
import { type Context, fail, invalidField, timeOf } from '#kernel/ledger';
import { billsAsCsv, billsAsJson } from './billing.files.js';
import { BillingQuery, BillingReply } from './billing.shapes.js';
import { Bills, type HomesBills } from './bills.js';

export class DigestQuery extends BillingQuery {
  @TimeZone('Whose day; UTC where absent', OPTIONAL) timeZone?: string;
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

@Controller()
export class GetDigestController extends BusController {
  @Route('GET /v1/days/:date/digest', {
    summary: "One day's purchases of each of a home's customers",
    callers: ['home', 'operator'],
    reply: BillingReply,
  })
  async getDigest(
    @Caller() context: Context,
    @Param('date') date: string,
    @QueryString() query: DigestQuery,
  ) {
    return billsAsJson(await this.queries.execute(new GetDigest(context, date, query)));
  }

  @Route('GET /v1/days/:date/digest.csv', {
    summary: 'The same as CSV',
    callers: ['home', 'operator'],
    reply: 'text/csv',
  })
  async getDigestFile(
    @Caller() context: Context,
    @Param('date') date: string,
    @QueryString() query: DigestQuery,
  ) {
    return billsAsCsv(
      `digest-${date}.csv`,
      await this.queries.execute(new GetDigest(context, date, query)),
    );
  }
}
