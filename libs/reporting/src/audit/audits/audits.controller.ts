import { Body, Controller, Query } from '@nestjs/common';
import { Caller, FreshnessQuery, Nothing, Route } from '#api/http';
import { type Context, fail, problem } from '#kernel/ledger';
import { AuditRunner } from './audit-runner.js';
import { AuditReply } from './audits.shapes.js';

const auditNotFound = problem('audit_not_found', 404, 'No audit has been asked for yet.');

/** An audit touches no stream, so these are neither commands nor queries of the ledger. */
@Controller()
export class AuditsController {
  constructor(private readonly runner: AuditRunner) {}

  @Route('POST /v1/audits', {
    summary: 'Start an audit of the log and the read models, unless one is running',
    callers: ['operator'],
    reply: AuditReply,
    creates: true,
  })
  startAudit(@Caller() context: Context, @Body() _: Nothing): Promise<AuditReply> {
    return this.runner.start(context);
  }

  @Route('GET /v1/audits/latest', {
    summary: 'Get the progress or the result of the latest audit',
    callers: ['operator', 'member'],
    reply: AuditReply,
  })
  async getLatestAudit(
    @Caller() context: Context,
    @Query() _: FreshnessQuery,
  ): Promise<AuditReply> {
    const audit = (await this.runner.latest()) ?? fail(auditNotFound);
    // A finding names streams and amounts of any member.
    return context.actor === 'operator' ? audit : { ...audit, findings: [] };
  }
}
