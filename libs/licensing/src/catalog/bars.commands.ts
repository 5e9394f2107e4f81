import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { Money, Name, OPTIONAL, Text, Time } from '#http';
import { type Context, Ledger } from '#ledger';
import type { Decimal } from '#money';
import {
  change,
  insert,
  type List,
  mapList,
  type Paging,
  type Projection,
  ReadModels,
} from '#projections';
import { type Bar, BarCleared, clearBar, ResourceBarred } from './bar.js';
import { CATALOG } from './catalog.js';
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

export class ClearBar extends Command<void> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(ClearBar)
export class ClearBarHandler implements ICommandHandler<ClearBar> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: ClearBar): Promise<void> {
    await this.ledger.execute({
      name: 'ClearBar',
      stream: CATALOG,
      context,
      request: { id },
      decide: (catalog) => clearBar(catalog, id),
    });
  }
}
