import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  BusController,
  Caller,
  csvFile,
  Currency,
  FreshnessQuery,
  Money,
  NestedList,
  OPTIONAL,
  Route,
} from '#api/http';
import { type Context, fail } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { fieldsOf, type Freshness, ReadModels } from '#kernel/projections';
import { settlementNotFound, settlementNumber } from './periods.js';
import { settlements, statements } from './settlement.projection.js';
import { summary } from './settlement.replies.js';
import { ColumnsReply, SettlementSummaryReply } from './settlement.shapes.js';
import { STATEMENT_AMOUNTS } from './statements.js';

export class StatementReply extends ColumnsReply {
  @Money('The remainder from the period before') carriedIn!: Decimal;
  @Money('Owed to the member, or by it where negative, in whole minor units') payable!: Decimal;
  @Money('The remainder for the next period') carriedOut!: Decimal;
}

export class OperatorStatementReply {
  @Currency('The currency') currency!: string;
  @Money('The fees that members pay it') fees!: Decimal;
  @Money('What clearing metered balances left it') adjustments!: Decimal;
  @Money("Fees plus adjustments. With the members' nets, it sums to zero.") net!: Decimal;
  @Money("The other side of the members' remainders from the period before") carriedIn!: Decimal;
  @Money('What stays in its bank account once every member has paid and been paid')
  payable!: Decimal;
  @Money('The other side of their remainders for the next period') carriedOut!: Decimal;
}

export class SettlementReply extends SettlementSummaryReply {
  @NestedList('All for the operator, and its own for a member', StatementReply)
  statements!: StatementReply[];
  @NestedList('For the operator only', OperatorStatementReply, OPTIONAL)
  operator?: OperatorStatementReply[];
}

export class GetSettlement extends Query<SettlementReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness = {},
  ) {
    super();
  }
}

@QueryHandler(GetSettlement)
export class GetSettlementHandler implements IQueryHandler<GetSettlement> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, id, freshness }: GetSettlement): Promise<SettlementReply> {
    const number = settlementNumber(id);
    const completion =
      (await this.readModels.get(settlements, id, freshness)) ?? fail(settlementNotFound);
    const range =
      member === undefined
        ? { index: 'bySettlement', equal: [number] }
        : { index: 'byMember', equal: [member, number] };
    const visible: StatementReply[] = [];
    for await (const document of await this.readModels.all(statements, range, freshness)) {
      const { settlement, ...statement } = fieldsOf(document);
      visible.push(statement);
    }
    const operator = member === undefined ? [...completion.operator] : undefined;
    return { ...summary(completion), statements: visible, operator };
  }
}

@Controller()
export class GetSettlementController extends BusController {
  @Route('GET /v1/settlements/:id', {
    summary: "Get a settlement's statements",
    callers: ['operator', 'member'],
    reply: SettlementReply,
  })
  getSettlement(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() query: FreshnessQuery,
  ) {
    return this.queries.execute(new GetSettlement(context, id, query));
  }

  @Route('GET /v1/settlements/:id/statements.csv', {
    summary: "Get a settlement's statements as CSV",
    callers: ['operator', 'member'],
    reply: 'text/csv',
  })
  async getStatementsFile(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() query: FreshnessQuery,
  ) {
    const { statements } = await this.queries.execute(new GetSettlement(context, id, query));
    return csvFile(
      `statements-${id}.csv`,
      ['member', 'currency', ...STATEMENT_AMOUNTS],
      statements,
    );
  }
}
