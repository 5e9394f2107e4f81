import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, problem } from '#ledger';
import { Directory } from '#members';
import { type Freshness, ReadModels } from '#projections';
import { sessions } from '#sessions';
import { type Access, accesses } from './audience.projection.js';
import type { AudienceFileQuery, AudienceReply, AudienceRow } from './audience.shapes.js';
import { inOrder, topOf } from './rows.js';
import { select, type Selection, walkOf } from './selection.js';
import { Tally } from './tally.js';

const MAX_ROWS = 100_000;
const MAX_IDS = 1_000_000;
const BATCH = 1000;

const tooLarge = problem(
  'report_too_large',
  422,
  'The report has too many rows or visitors to count. Ask for fewer days or a coarser grouping.',
);

export class GetAudience extends Query<AudienceReply> {
  constructor(
    readonly context: Context,
    readonly query: AudienceFileQuery,
  ) {
    super();
  }
}

/** Counts in one pass over the days asked for. It holds each row's visitors, but never the accesses. */
@QueryHandler(GetAudience)
export class GetAudienceHandler implements IQueryHandler<GetAudience> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly directory: Directory,
  ) {}

  async execute({ context, query }: GetAudience): Promise<AudienceReply> {
    const { members } = await this.directory.recent();
    const roles = context.member === undefined ? undefined : members.get(context.member)?.roles;
    const selection = select(
      context,
      context.actor === 'operator' ? undefined : (roles ?? []),
      query,
    );
    const { from, to, by, viewpoint } = selection;

    const total = new Tally(viewpoint);
    const rows = new Map<string, Tally>();
    let ids = 0;
    for await (const batch of this.selected(selection, query)) {
      for (const access of batch) {
        const key = JSON.stringify(by.map((dimension) => access[dimension] ?? ''));
        const row = rows.get(key) ?? new Tally(viewpoint);
        rows.set(key, row);
        ids -= row.size;
        row.add(access);
        ids += row.size;
        total.add(access);
      }
      if (rows.size > MAX_ROWS || ids + total.size > MAX_IDS) fail(tooLarge);
    }

    const items = Array.from(rows, ([key, row]): AudienceRow => {
      const values = JSON.parse(key) as string[];
      const names = by.map((dimension, at) => [dimension, values[at] || undefined] as const);
      return { ...Object.fromEntries(names), ...row.figures() };
    }).sort(inOrder(by));
    return { from, to, by, total: total.figures(), items: topOf(items, query) };
  }

  private async *selected(selection: Selection, freshness: Freshness): AsyncGenerator<Access[]> {
    const wanted = Object.entries<string | undefined>(selection.only);
    const isWanted = (access: Access): boolean =>
      wanted.every(([name, value]) => value === undefined || Reflect.get(access, name) === value);

    let batch: Access[] = [];
    for await (const access of await this.readModels.all(accesses, walkOf(selection), freshness)) {
      if (batch.push(access) < BATCH) continue;
      yield (await this.completed(batch, selection, freshness)).filter(isWanted);
      batch = [];
    }
    yield (await this.completed(batch, selection, freshness)).filter(isWanted);
  }

  /** Gives redeliveries their resource and service class, where the report goes by those. */
  private async completed(
    batch: Access[],
    { by, only }: Selection,
    freshness: Freshness,
  ): Promise<Access[]> {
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
