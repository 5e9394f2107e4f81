import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { houseNotFound, HouseRemoved, REGISTRY, registrySlice } from './registry.js';

export class RemoveHouse extends Command<void> {
  context!: Context;
  id!: string;
}

@CommandEndpoint(RemoveHouse, 'DELETE /v1/houses/:id', {
  summary: 'As a root, remove one',
  callers: ['operator'],
})
export class RemoveHouseHandler implements ICommandHandler<RemoveHouse> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveHouse): Promise<void> {
    await this.ledger.execute({
      name: 'RemoveHouse',
      stream: REGISTRY,
      context,
      request: { id },
      decide: (stream) =>
        stream.state(registrySlice).has(id) ? HouseRemoved({ id }) : houseNotFound,
    });
  }
}
