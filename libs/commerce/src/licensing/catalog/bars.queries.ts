import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Context } from '#kernel/ledger';
import { type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { bars } from './bars.projection.js';
import type { BarReply } from './bars.shapes.js';
import { parseGrantee } from './grantee.js';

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
