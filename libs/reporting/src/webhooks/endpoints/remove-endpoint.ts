import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { webhooksStream } from './endpoints.slice.js';
import { remove } from './management.js';

export class RemoveEndpoint extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(RemoveEndpoint, 'DELETE /v1/webhook-endpoints/:id', {
  summary: 'Remove an endpoint, and erase its URL and secrets',
  callers: ['member'],
})
export class RemoveEndpointHandler implements ICommandHandler<RemoveEndpoint> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveEndpoint): Promise<void> {
    await this.ledger.execute({
      name: 'RemoveEndpoint',
      stream: webhooksStream(context.member),
      context,
      request: { id },
      decide: (stream) => remove(stream, id),
    });
  }
}
