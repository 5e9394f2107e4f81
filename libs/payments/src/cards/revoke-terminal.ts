import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { terminalNotFound, TerminalRevoked, terminalSlice, terminalStream } from './terminal.js';

export class RevokeTerminal extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(RevokeTerminal, 'DELETE /v1/terminals/:id', {
  summary: 'Revoke a terminal and its registrations',
  callers: ['home'],
})
export class RevokeTerminalHandler implements ICommandHandler<RevokeTerminal> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RevokeTerminal): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeTerminal',
      stream: terminalStream(id),
      context,
      request: { id },
      decide: (stream) =>
        stream.state(terminalSlice)?.home === context.member
          ? TerminalRevoked({ id })
          : terminalNotFound,
    });
  }
}
