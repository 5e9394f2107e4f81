import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  csvFile,
  FreshnessQuery,
  ListOf,
  Nothing,
  PageQuery,
  Route,
} from '#api/http';
import type { Context } from '#kernel/ledger';
import { ListLines, StreamLines } from './lines.queries.js';
import { ListPurchases } from './purchases.queries.js';
import { ClosePeriod } from './settlement.commands.js';
import { GetSettlement, ListSettlements } from './settlement.queries.js';
import {
  LineReply,
  LinesFileQuery,
  LinesQuery,
  PurchaseReply,
  PurchasesQuery,
  SettlementReply,
  SettlementSummaryReply,
} from './settlement.shapes.js';
import { COLUMNS, STATEMENT_AMOUNTS } from './statements.js';

const LINE_FACTS = ['time', 'type', 'reference', 'counterparty', 'account', 'resource'] as const;

@ApiTags('Settlement')
@Controller()
export class SettlementController extends BusController {
  @Route('POST /v1/settlements', {
    summary: 'Close the period, and issue its statements',
    callers: ['operator'],
    reply: SettlementSummaryReply,
    creates: true,
  })
  closePeriod(@Caller() context: Context, @Body() _: Nothing) {
    return this.commands.execute(new ClosePeriod(context));
  }

  @Route('GET /v1/settlements', {
    summary: 'List the settlements, oldest first',
    callers: ['operator', 'member'],
    reply: ListOf(SettlementSummaryReply),
  })
  listSettlements(@Query() query: PageQuery) {
    return this.queries.execute(new ListSettlements(query));
  }

  @Route('GET /v1/settlements/:id', {
    summary: "Get a settlement's statements",
    callers: ['operator', 'member'],
    reply: SettlementReply,
  })
  getSettlement(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: FreshnessQuery,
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
    @Query() query: FreshnessQuery,
  ) {
    const { statements } = await this.queries.execute(new GetSettlement(context, id, query));
    return csvFile(
      `statements-${id}.csv`,
      ['member', 'currency', ...STATEMENT_AMOUNTS],
      statements,
    );
  }

  @Route('GET /v1/settlements/:id/lines', {
    summary:
      "List the lines behind a member's statements. The id `open` gives those not yet settled.",
    callers: ['operator', 'member'],
    reply: ListOf(LineReply),
  })
  listLines(@Caller() context: Context, @Param('id') id: string, @Query() query: LinesQuery) {
    return this.queries.execute(new ListLines(context, id, query));
  }

  @Route('GET /v1/settlements/:id/lines.csv', {
    summary: 'Get all of those lines as CSV',
    callers: ['operator', 'member'],
    reply: 'text/csv',
  })
  async getLinesFile(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: LinesFileQuery,
  ) {
    const lines = await this.queries.execute(new StreamLines(context, id, query));
    return csvFile(`lines-${id}.csv`, ['member', 'currency', ...LINE_FACTS, ...COLUMNS], lines);
  }

  @Route('GET /v1/accounts/:id/purchases', {
    summary: "List a customer's purchases since the last settlement, or of another period",
    callers: ['home', 'operator'],
    reply: ListOf(PurchaseReply),
  })
  listPurchases(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: PurchasesQuery,
  ) {
    return this.queries.execute(new ListPurchases(context, id, query));
  }
}
