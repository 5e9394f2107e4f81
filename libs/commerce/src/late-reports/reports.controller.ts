import type { IncomingMessage } from 'node:http';
import { Body, Controller, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, Route } from '#api/http';
import { type Context, fail, invalidField, type MemberContext, problem } from '#kernel/ledger';
import { ReportAccesses } from './reports.commands.js';
import { ReportReply, ReportRulesShape } from './reports.shapes.js';
import { GetReportRules, SetReportRules } from './rules.commands.js';

/** The bytes themselves show whether they are gzipped, so no header need say so. */
const LOG_TYPE = /^(text\/plain|application\/((x-)?gzip|octet-stream))\s*(;|$)/i;

const notALog = problem(
  'unsupported_media_type',
  415,
  'Send the lines as text/plain, gzipped or not.',
  'Content-Type',
);

@ApiTags('Late reports')
@Controller()
export class ReportsController extends BusController {
  @Route('POST /v1/access-reports', {
    summary: 'Report what was served while Farthing could not be reached',
    callers: ['seller'],
    streams: true,
    reply: ReportReply,
    creates: true,
  })
  @ApiConsumes('text/plain')
  @ApiBody({
    description: 'Log lines, each followed by `id=… token=… valueClass=…`',
    schema: { type: 'string' },
  })
  async reportAccesses(@Caller() context: MemberContext, @Req() { raw }: { raw: IncomingMessage }) {
    try {
      if (!LOG_TYPE.test(raw.headers['content-type'] ?? '')) fail(notALog);
      return await this.commands.execute(new ReportAccesses(context, bodyOf(raw)));
    } finally {
      // A sender that is refused midway reads no reply until it has sent the rest.
      raw.on('data', () => undefined);
    }
  }

  @Route('PUT /v1/report-rules', {
    summary: 'Set the deadline for reports, and who bears what a customer cannot pay',
    callers: ['operator'],
    reply: ReportRulesShape,
  })
  setReportRules(@Caller() context: Context, @Body() request: ReportRulesShape) {
    return this.commands.execute(new SetReportRules(context, request));
  }

  @Route('GET /v1/report-rules', {
    summary: 'Get those rules',
    callers: ['operator', 'member'],
    reply: ReportRulesShape,
  })
  getReportRules(@Query() _: FreshnessQuery) {
    return this.queries.execute(new GetReportRules());
  }
}

async function* bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    // Destroying the request would take the reply's connection with it.
    yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } catch {
    fail(invalidField('body', 'was cut short'));
  }
}
