import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Caller, ListOf, Name, OPTIONAL, PageQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { lineReply, rangeOf } from './lines.js';
import { statementLines } from './lines.projection.js';
import { Periods } from './periods.js';
import { LineReply } from './settlement.shapes.js';

export class LinesQuery extends PageQuery {
  @Name('Whose lines. The operator must say.', OPTIONAL) member?: string;
}

export class ListLines extends Query<List<LineReply>> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly query: LinesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListLines)
export class ListLinesHandler implements IQueryHandler<ListLines> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly periods: Periods,
  ) {}

  async execute(asked: ListLines): Promise<List<LineReply>> {
    const range = await rangeOf(asked, this.periods);
    return mapList(await this.readModels.page(statementLines, range, asked.query), lineReply);
  }
}

@Controller()
export class ListLinesController extends BusController {
  @Route('GET /v1/settlements/:id/lines', {
    summary:
      "List the lines behind a member's statements. The id `open` gives those not yet settled.",
    callers: ['operator', 'member'],
    reply: ListOf(LineReply),
  })
  listLines(@Caller() context: Context, @Param('id') id: string, @QueryString() query: LinesQuery) {
    return this.queries.execute(new ListLines(context, id, query));
  }
}
