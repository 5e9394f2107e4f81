import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, Money, Name, OPTIONAL, PagedQuery, QueryEndpoint, Text, Time } from '#api/http';
import type { Context } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { bars } from './bars.projection.js';
import { parseGrantee } from './grantee.js';

export class BarReply {
  @Text('The bar') id!: string;
  @Name('What is barred') resource!: string;
  @Text('The resource or account for which. Only the operator sees an account.', OPTIONAL)
  grantee?: string;
  @Name('The home in whose runs') home!: string;
  @Text('The run in which it charged too much') run!: string;
  @Money('What it charged') presented!: Decimal;
  @Time('Since when') barredAt!: string;
}

export class ListBars extends PagedQuery<List<BarReply>> {
  context!: Context;
}

@QueryEndpoint(ListBars, 'GET /v1/bars', {
  summary: 'List the bars on resources that charged above their maximum',
  callers: ['seller', 'operator'],
  reply: ListOf(BarReply),
})
export class ListBarsHandler implements IQueryHandler<ListBars> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, ...paging }: ListBars): Promise<List<BarReply>> {
    const range =
      member === undefined
        ? { index: 'byStatus', equal: ['barred'] }
        : { index: 'byOwner', equal: ['barred', member] };
    return mapList(await this.readModels.page(bars, range, paging), (bar) => {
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
