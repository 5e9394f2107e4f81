import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, invalidField, memberInView } from '#kernel/ledger';
import { fieldsOf, type List, mapList, ReadModels, type Walk } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import { type LineDocument, statementLines } from './lines.projection.js';
import { Periods } from './periods.js';
import type { LineReply, LinesFileQuery, LinesQuery } from './settlement.shapes.js';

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
    const walk = await walkOf(asked, this.periods);
    return mapList(await this.readModels.page(statementLines, walk, asked.query), lineReply);
  }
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
    const walk = await walkOf(asked, this.periods);
    const lines = await this.readModels.all(statementLines, walk, asked.query);
    return (async function* () {
      for await (const line of lines) yield lineReply(line);
    })();
  }
}

async function walkOf(
  { context, id, query }: ListLines | StreamLines,
  periods: Periods,
): Promise<Walk> {
  const member = memberInView(context, query.member) ?? fail(invalidField('member', 'is required'));
  return { index: 'byMember', equal: [member], ...(await periods.bounds(id)) };
}

function lineReply(document: Document<LineDocument>): LineReply {
  const { sequence, ...line } = fieldsOf(document);
  return line;
}
