import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Context } from '#ledger';
import {
  change,
  insert,
  type List,
  mapList,
  type Paging,
  type Projection,
  ReadModels,
} from '#projections';
import { type Bar, BarCleared, ResourceBarred } from './bar.js';
import type { BarReply } from './bars.shapes.js';
import { parseGrantee } from './grantee.js';

type BarDocument = Bar & {
  readonly status: string;
  readonly barredAt: string;
  readonly sequence: number;
};

export const bars: Projection<BarDocument> = {
  name: 'bars',
  version: 1,
  indexes: { byStatus: ['status', 'sequence'], byOwner: ['status', 'owner', 'sequence'] },
  amounts: ['presented'],
  project(event) {
    if (BarCleared.is(event))
      return [change<BarDocument>(event.data.id, () => ({ status: 'cleared' }))];
    if (!ResourceBarred.is(event)) return [];
    return [
      insert(event.data.id, {
        ...event.data,
        status: 'barred',
        barredAt: event.time,
        sequence: event.position,
      }),
    ];
  },
};

export class ListBars extends Query<List<BarReply>> {
  constructor(
    readonly context: Context,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListBars)
export class ListBarsHandler implements IQueryHandler<ListBars> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, paging }: ListBars): Promise<List<BarReply>> {
    const walk =
      member === undefined
        ? { index: 'byStatus', equal: ['barred'] }
        : { index: 'byOwner', equal: ['barred', member] };
    return mapList(await this.readModels.page(bars, walk, paging), (bar) => {
      const { id, resource, grantee, home, run, presented, barredAt } = bar;
      const hidden = member !== undefined && parseGrantee(grantee).kind === 'account';
      return {
        id,
        resource,
        grantee: hidden ? undefined : grantee,
        home,
        run,
        presented,
        barredAt,
      };
    });
  }
}
