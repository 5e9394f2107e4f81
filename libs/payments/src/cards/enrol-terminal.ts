import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, OPTIONAL, Text } from '#api/http';
import { Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { CardKeys } from './card-keys.js';
import { EnrolmentRequest } from './cards.shapes.js';
import { TerminalEnrolled, terminalStream } from './terminal.js';

export class EnrolmentReply extends EnrolmentRequest {
  @Text('The terminal') id!: string;
  @Text('Its secret, in hex. A repeat shows it for 24 hours only.', OPTIONAL) key?: string;
}

export class EnrolTerminal extends IntersectionType(Command<EnrolmentReply>, EnrolmentRequest) {
  context!: MemberContext;
}

@CommandEndpoint(EnrolTerminal, 'POST /v1/terminals', {
  summary: 'Enrol a terminal, which can then register the destinations of transfers',
  callers: ['home'],
  reply: EnrolmentReply,
  creates: true,
})
export class EnrolTerminalHandler implements ICommandHandler<EnrolTerminal> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
  ) {}

  async execute({ context, ...request }: EnrolTerminal): Promise<EnrolmentReply> {
    const id = this.identity.deriveNew('trm', context);
    const terminal = { id, home: context.member, name: request.name, keyId: this.keys.newestKeyId };
    const enrolled = await this.ledger.execute({
      name: 'EnrolTerminal',
      stream: terminalStream(id),
      context,
      request,
      decide: () => TerminalEnrolled(terminal),
    });
    return { id, name: request.name, key: this.keys.reveal('terminal key', enrolled, context.now) };
  }
}
