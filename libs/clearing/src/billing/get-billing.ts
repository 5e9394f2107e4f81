import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import { Periods } from '#clearing/settlement';
import type { Context } from '#kernel/ledger';
import { billsAsCsv, billsAsJson } from './billing.files.js';
import { BillingQuery, BillingReply } from './billing.shapes.js';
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

@Controller()
export class GetBillingController extends BusController {
  @Route('GET /v1/settlements/:id/billing', {
    summary:
      "A period's total for each of a home's customers, with its lines. The id `open` gives those not yet settled.",
    callers: ['home', 'operator'],
    reply: BillingReply,
  })
  async getBilling(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() query: BillingQuery,
  ) {
    return billsAsJson(await this.queries.execute(new GetBilling(context, id, query)));
  }

  @Route('GET /v1/settlements/:id/billing.csv', {
    summary: 'The same as CSV',
    callers: ['home', 'operator'],
    reply: 'text/csv',
  })
  async getBillingFile(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() query: BillingQuery,
  ) {
    return billsAsCsv(
      `billing-${id}.csv`,
      await this.queries.execute(new GetBilling(context, id, query)),
    );
  }
}
