import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { ApiKeys } from './api-keys.js';
import { Directory } from './directory.js';
import { AdmissionRequest, IssuedKeyReply } from './members.shapes.js';
import { admit } from './membership.js';
import { NETWORK } from './network.js';

export class AdmitMember extends IntersectionType(Command<IssuedKeyReply>, AdmissionRequest) {
  context!: Context;
}

@CommandEndpoint(AdmitMember, 'POST /v1/members', {
  summary: 'Admit a member, and issue its first key',
  callers: ['operator'],
  reply: IssuedKeyReply,
  creates: true,
})
export class AdmitMemberHandler implements ICommandHandler<AdmitMember> {
  constructor(
    private readonly ledger: Ledger,
    private readonly apiKeys: ApiKeys,
    private readonly directory: Directory,
  ) {}

  async execute({ context, ...request }: AdmitMember): Promise<IssuedKeyReply> {
    const vetoes = await Promise.all(this.directory.vetoes.map((veto) => veto(request.id)));
    const { key, reveal } = this.apiKeys.draw(request.id, context);
    const issued = await this.ledger.execute({
      name: 'AdmitMember',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => vetoes.find(Boolean) ?? admit(stream, request, key),
    });
    return { id: request.id, keyId: issued.data.keyId, apiKey: reveal(issued) };
  }
}
