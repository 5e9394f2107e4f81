import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Text } from '#api/http';
import { accountSlice, accountStream, type Context, Ledger } from '#kernel/ledger';
import { endSession, sessionsSlice } from '#payments/sessions';
import { Bills, invalidSignature } from './bills.js';

export class EndCardSession extends Command<void> {
  context!: Context;
  id!: string;
  @Text('Of ["end", session] under the bill key') signature!: string;
}

/** It takes a signature because every seller that was paid knows the session's id. */
@CommandEndpoint(EndCardSession, 'POST /v1/card-sessions/:id/end', {
  summary: "End a card's session, and so void its unused bills",
  callers: ['anyone'],
})
export class EndCardSessionHandler implements ICommandHandler<EndCardSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly bills: Bills,
  ) {}

  async execute({ context, ...request }: EndCardSession): Promise<void> {
    const { id, signature } = request;
    const { account, keyId } = this.bills.signer(id, JSON.stringify(['end', id]), signature);
    await this.ledger.execute({
      name: 'EndCardSession',
      stream: accountStream(account),
      context,
      request,
      decide(stream) {
        const [card, session] = [stream.state(accountSlice), stream.state(sessionsSlice).get(id)];
        if (!card || (session && session.billKeyId !== keyId)) return invalidSignature;
        return endSession(stream, { home: card.home, id }, context.now);
      },
    });
  }
}
