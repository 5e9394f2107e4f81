import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { ReportRulesShape } from './reports.shapes.js';
import { DEFAULT_RULES, type ReportRules, ReportRulesSet } from './rules.js';

export class SetReportRules extends IntersectionType(Command<ReportRules>, ReportRulesShape) {
  context!: Context;
}

@CommandEndpoint(SetReportRules, 'PUT /v1/report-rules', {
  summary: 'Set the deadline for reports, and who bears what a customer cannot pay',
  callers: ['operator'],
  reply: ReportRulesShape,
})
export class SetReportRulesHandler implements ICommandHandler<SetReportRules> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetReportRules): Promise<ReportRules> {
    const rules = { ...DEFAULT_RULES, ...request };
    const command = { name: 'SetReportRules', stream: NETWORK, context, request };
    await this.ledger.execute({ ...command, decide: () => ReportRulesSet(rules) });
    return rules;
  }
}
