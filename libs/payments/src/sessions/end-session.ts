import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { endSession, sessionNotFound } from './lifecycle.js';
import { Profiles } from './profiles.js';

export class EndSession extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(EndSession, 'DELETE /v1/sessions/:id', {
  summary: 'End a session, and erase its preferences and address',
  callers: ['home'],
})
export class EndSessionHandler implements ICommandHandler<EndSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
  ) {}

  async execute({ context, id }: EndSession): Promise<void> {
    const { data } = await this.ledger.execute({
      name: 'EndSession',
      stream: accountStream(this.identity.accountOf(id) ?? fail(sessionNotFound)),
      context,
      request: { id },
      decide: (stream) => endSession(stream, { home: context.member, id }, context.now),
    });
    if (data.erases) await this.profiles.erase(id);
  }
}
