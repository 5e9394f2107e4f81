import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { accountStream, type Context, fail, holdNotFound, Identity, Ledger } from '#kernel/ledger';
import { releaseAs } from './holding.js';
import { SessionEnds } from './payer.js';

export class ReleaseHold extends Command<void> {
  context!: Context;
  id!: string;
}

@CommandEndpoint(ReleaseHold, 'DELETE /v1/holds/:id', {
  summary: "Release a hold, as its seller, its customer's home or the operator",
  callers: ['seller', 'home', 'operator'],
})
export class ReleaseHoldHandler implements ICommandHandler<ReleaseHold> {
  constructor(
    private readonly sessionEnds: SessionEnds,
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: ReleaseHold): Promise<void> {
    await this.ledger.execute({
      name: 'ReleaseHold',
      stream: accountStream(this.identity.accountOf(id) ?? fail(holdNotFound)),
      context,
      request: { id },
      decide: (stream) => releaseAs(stream, id, context, this.sessionEnds),
    });
  }
}
