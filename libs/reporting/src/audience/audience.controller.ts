import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import { type Context, fail, invalidField } from '#kernel/ledger';
import { audienceAsCsv } from './audience.files.js';
import { GetAudience } from './audience.queries.js';
import { AudienceFileQuery, AudienceQuery, AudienceReply, AudienceRow } from './audience.shapes.js';
import { pageOf } from './rows.js';

@ApiTags('Audience')
@Controller()
export class AudienceController extends BusController {
  @Route('GET /v1/audience', {
    summary: 'Accesses, sessions, distinct customers and revenue, in any grouping',
    callers: ['operator', 'member'],
    reply: AudienceReply,
  })
  async getAudience(
    @Caller() context: Context,
    @Query() query: AudienceQuery,
  ): Promise<AudienceReply> {
    const { top, cursor, limit } = query;
    // Ranks change between two pages.
    if (top !== undefined && (cursor ?? limit) !== undefined)
      fail(invalidField('top', 'is one page, and takes no `cursor` or `limit`'));
    const report = await this.queries.execute(new GetAudience(context, query));
    try {
      const { from, to, by, total } = report;
      const page = pageOf(report.rows, { cursor, limit: top ?? limit });
      const items: AudienceRow[] = [];
      for await (const item of report.itemsOf(page.items)) items.push(item);
      return { from, to, by, total, items, next: page.next };
    } finally {
      report.release();
    }
  }

  @Route('GET /v1/audience.csv', {
    summary: 'The same as CSV, with every row',
    callers: ['operator', 'member'],
    reply: 'text/csv',
  })
  async getAudienceFile(@Caller() context: Context, @Query() query: AudienceFileQuery) {
    return audienceAsCsv(await this.queries.execute(new GetAudience(context, query)));
  }
}
