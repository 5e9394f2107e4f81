import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, type MemberContext } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { trialBalance } from '#payments/accounts';
import { tokenNotFound } from './token.js';
import { Tokens } from './tokens.js';
import { tokenReport } from './tokens.replies.js';
import { TokenReportReply } from './tokens.shapes.js';

export class GetTokenReport extends ItemQuery<TokenReportReply> {
  context!: MemberContext;
  code!: string;
}

/** A token has one vendor, so the trial balance of that currency is the vendor's report. */
@QueryEndpoint(GetTokenReport, 'GET /v1/currencies/:code/report', {
  summary: 'Tokens issued, spent and outstanding',
  callers: ['seller'],
  reply: TokenReportReply,
})
export class GetTokenReportHandler implements IQueryHandler<GetTokenReport> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, code, ...freshness }: GetTokenReport): Promise<TokenReportReply> {
    if (!(await this.tokens.find(context.member, code))) fail(tokenNotFound);
    return tokenReport(code, await this.readModels.get(trialBalance, code, freshness));
  }
}
