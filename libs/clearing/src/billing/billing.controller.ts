import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { billsAsCsv, billsAsJson } from './billing.files.js';
import { GetBilling, GetDigest } from './billing.queries.js';
import { BillingQuery, BillingReply, DigestQuery } from './billing.shapes.js';

@ApiTags('Billing')
@Controller()
export class BillingController extends BusController {
  @Route('GET /v1/settlements/:id/billing', {
    summary:
      "A period's total for each of a home's customers, with its lines. The id `open` gives those not yet settled.",
    callers: ['home', 'operator'],
    reply: BillingReply,
  })
  async getBilling(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: BillingQuery,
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
    @Query() query: BillingQuery,
  ) {
    return billsAsCsv(
      `billing-${id}.csv`,
      await this.queries.execute(new GetBilling(context, id, query)),
    );
  }

  @Route('GET /v1/days/:date/digest', {
    summary: "One day's purchases of each of a home's customers",
    callers: ['home', 'operator'],
    reply: BillingReply,
  })
  async getDigest(
    @Caller() context: Context,
    @Param('date') date: string,
    @Query() query: DigestQuery,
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
    @Query() query: DigestQuery,
  ) {
    return billsAsCsv(
      `digest-${date}.csv`,
      await this.queries.execute(new GetDigest(context, date, query)),
    );
  }
}
