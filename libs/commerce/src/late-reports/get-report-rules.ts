import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { Ledger } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { ReportRulesShape } from './reports.shapes.js';
import { type ReportRules, rulesSlice } from './rules.js';

export class GetReportRules extends ItemQuery<ReportRules> {}

@QueryEndpoint(GetReportRules, 'GET /v1/report-rules', {
  summary: 'Get those rules',
  callers: ['operator', 'member'],
  reply: ReportRulesShape,
})
export class GetReportRulesHandler implements IQueryHandler<GetReportRules> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<ReportRules> {
    return this.ledger.read(NETWORK, (stream) => stream.state(rulesSlice));
  }
}
