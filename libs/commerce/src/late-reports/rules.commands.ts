import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { DEFAULT_RULES, type ReportRules, ReportRulesSet, rulesSlice } from './rules.js';

export class SetReportRules extends Command<ReportRules> {
  constructor(
    readonly context: Context,
    readonly request: Partial<ReportRules>,
  ) {
    super();
  }
}

@CommandHandler(SetReportRules)
export class SetReportRulesHandler implements ICommandHandler<SetReportRules> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetReportRules): Promise<ReportRules> {
    const rules = { ...DEFAULT_RULES, ...request };
    const command = { name: 'SetReportRules', stream: NETWORK, context, request };
    await this.ledger.execute({ ...command, decide: () => ReportRulesSet(rules) });
    return rules;
  }
}

export class GetReportRules extends Query<ReportRules> {}

@QueryHandler(GetReportRules)
export class GetReportRulesHandler implements IQueryHandler<GetReportRules> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<ReportRules> {
    return this.ledger.read(NETWORK, (stream) => stream.state(rulesSlice));
  }
}
