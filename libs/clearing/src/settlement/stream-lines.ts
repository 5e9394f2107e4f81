import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Caller, csvFile, FreshnessQuery, Name, OPTIONAL, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { lineReply, rangeOf } from './lines.js';
import { statementLines } from './lines.projection.js';
import { Periods } from './periods.js';
import { LineReply } from './settlement.shapes.js';
import { COLUMNS } from './statements.js';

const LINE_FACTS = ['time', 'type', 'reference', 'counterparty', 'account', 'resource'] as const;

export class LinesFileQuery extends FreshnessQuery {
  @Name('Whose lines. The operator must say.', OPTIONAL) member?: string;
}

/** Every line, however many, without holding them all. */
export class StreamLines extends Query<AsyncIterable<LineReply>> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly query: LinesFileQuery,
  ) {
    super();
  }
}

@QueryHandler(StreamLines)
export class StreamLinesHandler implements IQueryHandler<StreamLines> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly periods: Periods,
  ) {}

  async execute(asked: StreamLines): Promise<AsyncIterable<LineReply>> {
    const range = await rangeOf(asked, this.periods);
    const lines = await this.readModels.all(statementLines, range, asked.query);
    return (async function* () {
      for await (const line of lines) yield lineReply(line);
    })();
  }
}

@Controller()
export class StreamLinesController extends BusController {
  @Route('GET /v1/settlements/:id/lines.csv', {
    summary: 'Get all of those lines as CSV',
    callers: ['operator', 'member'],
    reply: 'text/csv',
  })
  async getLinesFile(
    @Caller() context: Context,
    @Param('id') id: string,
    @QueryString() query: LinesFileQuery,
  ) {
    const lines = await this.queries.execute(new StreamLines(context, id, query));
    return csvFile(`lines-${id}.csv`, ['member', 'currency', ...LINE_FACTS, ...COLUMNS], lines);
  }
}
