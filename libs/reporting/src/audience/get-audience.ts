import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, Query as QueryString } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Caller, Count, OPTIONAL, Route, Text, Turns } from '#api/http';
import { chunksOf, type Context, fail, invalidField, problem } from '#kernel/ledger';
import { type Freshness, pageOfRows, ReadModels } from '#kernel/projections';
import { Directory } from '#payments/members';
import { sessions } from '#payments/sessions';
import { PAGE_BYTES } from '#stores/drivers';
import type { Document } from '#stores/read-models';
import { audienceAsCsv } from './audience.files.js';
import { type Access, accesses } from './audience.projection.js';
import { AudienceFileQuery, AudienceReply, AudienceRow, PAGE } from './audience.shapes.js';
import { type AudienceReport, type Row, Rows } from './rows.js';
import { rangeOf, select, type Selection } from './selection.js';

/** For one report, and for all that a node holds at once. */
const MAX_REPORT_BYTES = 112 * 2 ** 20;
const MAX_BYTES = 160 * 2 ** 20;
const BATCH = 200;
const overloaded = problem('overloaded', 503, 'Other large reports are under way. Try again.');

const tooLarge = problem(
  'report_too_large',
  422,
  'The report has too many rows or visitors to count. Ask for fewer days or a coarser grouping.',
);

export class AudienceQuery extends AudienceFileQuery {
  @Text('The `next` of the page before', OPTIONAL) cursor?: string;
  @Count('Rows on a page; 100 where absent', PAGE) limit?: number;
}

export class GetAudience extends Query<AudienceReport> {
  constructor(
    readonly context: Context,
    readonly query: AudienceFileQuery,
  ) {
    super();
  }
}

/** Counts in one pass over the days asked for. */
@QueryHandler(GetAudience)
export class GetAudienceHandler implements IQueryHandler<GetAudience> {
  private readonly turns = new Turns(1);
  private heldBytes = 0;

  constructor(
    private readonly readModels: ReadModels,
    private readonly directory: Directory,
  ) {}

  async execute({ context, query }: GetAudience): Promise<AudienceReport> {
    const { members } = await this.directory.recent();
    const roles = context.member === undefined ? undefined : members.get(context.member)?.roles;
    const selection = select(
      context,
      context.actor === 'operator' ? undefined : (roles ?? []),
      query,
    );
    const { from, to, by } = selection;

    const rows = new Rows(selection);
    let counted = 0;
    const release = (): void => {
      this.heldBytes -= counted;
      counted = 0;
    };
    // A caller's reports are counted one at a time, so that they do not crowd each other out.
    await this.turns.run(context.actor, 1, async () => {
      try {
        for await (const batch of this.selected(selection, query)) {
          for (const access of batch) rows.add(access);
          this.heldBytes += rows.bytes - counted;
          counted = rows.bytes;
          if (counted > MAX_REPORT_BYTES) fail(tooLarge);
          // A small report always fits, whoever else holds a large one.
          if (this.heldBytes > MAX_BYTES && counted > PAGE_BYTES) fail(overloaded);
        }
      } catch (error) {
        release();
        throw error;
      }
    });
    const itemsOf = (some: readonly Row[]) => this.itemsOf(some);
    return {
      from,
      to,
      by,
      total: rows.total.figures(),
      rows: rows.sorted(query),
      itemsOf,
      release,
    };
  }

  private async *itemsOf(rows: readonly Row[]): AsyncGenerator<AudienceRow> {
    for (const some of chunksOf(rows, BATCH)) {
      const ids = some.flatMap(({ namedBy }) => namedBy ?? []);
      const named = await this.readModels.getMany(accesses, ids, { stale: true });
      for (const { place, namedBy, tally } of some) {
        const name = namedBy === undefined ? {} : { resource: named.get(namedBy)?.resource };
        yield { ...place, ...name, ...tally.figures() };
      }
      await nextTurn();
    }
  }

  private async *selected(
    selection: Selection,
    freshness: Freshness,
  ): AsyncGenerator<Document<Access>[]> {
    const wanted = Object.entries<string | undefined>(selection.only);
    const isWanted = (access: Access): boolean =>
      wanted.every(([name, value]) => value === undefined || Reflect.get(access, name) === value);

    let batch: Document<Access>[] = [];
    for await (const access of await this.readModels.all(accesses, rangeOf(selection), freshness)) {
      if (batch.push(access) < BATCH) continue;
      yield (await this.completed(batch, selection, freshness)).filter(isWanted);
      batch = [];
    }
    yield (await this.completed(batch, selection, freshness)).filter(isWanted);
  }

  /** Gives redeliveries their resource and service class, where the report goes by those. */
  private async completed(
    batch: Document<Access>[],
    { by, only }: Selection,
    freshness: Freshness,
  ): Promise<Document<Access>[]> {
    const lacking = (dimension: 'resource' | 'serviceClass', id: 'redelivers' | 'session') =>
      by.includes(dimension) || only[dimension] !== undefined
        ? batch.flatMap((access) => (access.redelivers === undefined ? [] : (access[id] ?? [])))
        : [];
    const [charges, terms] = await Promise.all([
      this.readModels.getMany(accesses, lacking('resource', 'redelivers'), { stale: true }),
      this.readModels.getMany(sessions, lacking('serviceClass', 'session'), freshness),
    ]);
    return batch.map((access) =>
      access.redelivers === undefined
        ? access
        : {
            resource: charges.get(access.redelivers)?.resource,
            serviceClass: terms.get(access.session ?? '')?.serviceClass,
            ...access,
          },
    );
  }
}

@Controller()
export class GetAudienceController extends BusController {
  @Route('GET /v1/audience', {
    summary: 'Accesses, sessions, distinct customers and revenue, in any grouping',
    callers: ['operator', 'member'],
    reply: AudienceReply,
  })
  async getAudience(
    @Caller() context: Context,
    @QueryString() query: AudienceQuery,
  ): Promise<AudienceReply> {
    const { top, cursor, limit } = query;
    // Ranks change between two pages.
    if (top !== undefined && (cursor ?? limit) !== undefined)
      fail(invalidField('top', 'is one page, and takes no `cursor` or `limit`'));
    const report = await this.queries.execute(new GetAudience(context, query));
    try {
      const { from, to, by, total } = report;
      const page = pageOfRows(report.rows, { cursor, limit: top ?? limit });
      const items: AudienceRow[] = [];
      for await (const item of report.itemsOf(page.items)) items.push(item);
      return { from, to, by, total, items, next: page.next };
    } finally {
      report.release();
    }
  }

  @Route('GET /v1/audience.csv', {
    summary: 'The same as CSV, with every row',
    callers: ['operator', 'member'],
    reply: 'text/csv',
  })
  async getAudienceFile(@Caller() context: Context, @QueryString() query: AudienceFileQuery) {
    return audienceAsCsv(await this.queries.execute(new GetAudience(context, query)));
  }
}
