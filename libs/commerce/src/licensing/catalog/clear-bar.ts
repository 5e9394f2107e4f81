import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { clearBar } from './bar.js';
import { CATALOG } from './catalog.js';

export class ClearBar extends Command<void> {
  context!: Context;
  id!: string;
}

@CommandEndpoint(ClearBar, 'DELETE /v1/bars/:id', {
  summary: 'Clear a bar',
  callers: ['operator'],
})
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
