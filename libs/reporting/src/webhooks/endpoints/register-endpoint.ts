import { randomBytes } from 'node:crypto';
import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, OPTIONAL, Text } from '#api/http';
import { Outbound } from '#api/outbound';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { EventTypes } from '../feed/event-types.js';
import { revealSecret, withSecret, withTerms } from './endpoint-secrets.js';
import { EndpointRequest, SECRET } from './endpoints.shapes.js';
import { webhooksStream } from './endpoints.slice.js';
import { register } from './management.js';

export class RegisteredEndpointReply extends EndpointRequest {
  @Text('The endpoint') id!: string;
  @Text(SECRET, OPTIONAL) secret?: string;
}

export class RegisterEndpoint extends IntersectionType(
  Command<RegisteredEndpointReply>,
  EndpointRequest,
) {
  context!: MemberContext;
}

@CommandEndpoint(RegisterEndpoint, 'POST /v1/webhook-endpoints', {
  summary: 'Have later events posted to a URL',
  callers: ['member'],
  reply: RegisteredEndpointReply,
  creates: true,
})
export class RegisterEndpointHandler implements ICommandHandler<RegisterEndpoint> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly eventTypes: EventTypes,
  ) {}

  async execute({ context, ...request }: RegisterEndpoint): Promise<RegisteredEndpointReply> {
    this.eventTypes.require(request.types, (index) => `types[${index}]`);
    const subject = { member: context.member, endpoint: `whe_${randomBytes(16).toString('hex')}` };
    const registered = await withTerms(this.vault, this.outbound.rule, request, (terms) =>
      withSecret(this.vault, (secretEntry) =>
        this.ledger.execute({
          name: 'RegisterEndpoint',
          stream: webhooksStream(context.member),
          context,
          request,
          decide: (stream) => register(stream, { ...subject, ...terms, secretEntry }),
        }),
      ),
    );
    const secret = await revealSecret(this.vault, registered, context);
    return { id: registered.data.endpoint, ...request, secret };
  }
}
