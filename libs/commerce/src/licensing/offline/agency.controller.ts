import { Body, Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, ListOf, PageQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { EnrolSite, MergeSummary } from './agency.commands.js';
import { ListOfflineSites } from './agency.queries.js';
import {
  MergeReply,
  MergeRequest,
  OfflineSiteReply,
  OfflineSiteRequest,
  OfflineSiteStatusReply,
} from './agency.shapes.js';

@ApiTags('Licensing: offline sites')
@Controller()
export class AgencyController extends BusController {
  @Route('POST /v1/offline-sites', {
    summary: 'Enrol an offline site',
    callers: ['operator'],
    reply: OfflineSiteReply,
    creates: true,
  })
  enrolSite(@Caller() context: Context, @Body() request: OfflineSiteRequest) {
    return this.commands.execute(new EnrolSite(context, request));
  }

  @Route('GET /v1/offline-sites', {
    summary: 'List the offline sites',
    callers: ['operator'],
    reply: ListOf(OfflineSiteStatusReply),
  })
  listOfflineSites(@Query() query: PageQuery) {
    return this.queries.execute(new ListOfflineSites(query));
  }

  @Route('POST /v1/site-summaries', {
    summary: "Merge a site's summary, once, and get its receipt",
    callers: ['operator'],
    reply: MergeReply,
    creates: true,
  })
  mergeSummary(@Caller() context: Context, @Body() { summary }: MergeRequest) {
    return this.commands.execute(new MergeSummary(context, summary));
  }
}
