import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Caller, FreshnessQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { Banks } from './banks.js';
import { BankReply } from './terms.shapes.js';

/** With no `member`, the operator's own. */
export class GetBank extends Query<BankReply> {
  constructor(
    readonly context: Context,
    readonly member?: string,
  ) {
    super();
  }
}

@QueryHandler(GetBank)
export class GetBankHandler implements IQueryHandler<GetBank> {
  constructor(
    private readonly banks: Banks,
    private readonly directory: Directory,
  ) {}

  async execute({ context, member }: GetBank): Promise<BankReply> {
    if (member !== undefined) await this.directory.visibleMember(context, member);
    return this.banks.masked(member);
  }
}

@Controller()
export class GetBankController extends BusController {
  @Route('GET /v1/operator/bank', {
    summary: "Get the operator's bank details, masked",
    callers: ['operator'],
    reply: BankReply,
  })
  getOperatorBank(@Caller() context: Context, @QueryString() _: FreshnessQuery) {
    return this.queries.execute(new GetBank(context));
  }

  @Route('GET /v1/members/:id/bank', {
    summary: "Get a member's bank details, masked",
    callers: ['operator', 'member'],
    reply: BankReply,
  })
  getMemberBank(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetBank(context, id));
  }
}
