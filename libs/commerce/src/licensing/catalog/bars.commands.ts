import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { clearBar } from './bar.js';
import { CATALOG } from './catalog.js';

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
