import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Name } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { setServiceClass, withMember } from './membership.js';
import { NETWORK } from './network.js';
import { ServiceClassReply, ServiceClassRequest } from './terms.shapes.js';

export class ServiceClassPath {
  @Name('The name of the service class') name!: string;
}

export class SetServiceClass extends IntersectionType(
  Command<ServiceClassReply>,
  ServiceClassRequest,
) {
  context!: MemberContext;
  name!: string;
}

@CommandEndpoint(SetServiceClass, 'PUT /v1/service-classes/:name', {
  summary: 'Define a service class. Sessions under way keep their markup.',
  callers: ['home'],
  reply: ServiceClassReply,
  params: ServiceClassPath,
})
export class SetServiceClassHandler implements ICommandHandler<SetServiceClass> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetServiceClass): Promise<ServiceClassReply> {
    const { name, currency, sessionSeconds } = request;
    const terms = { name, currency, markup: normalizeDecimal(request.markup), sessionSeconds };
    await this.ledger.execute({
      name: 'SetServiceClass',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, (home) =>
          setServiceClass(home, { home: home.id, ...terms }),
        ),
    });
    return terms;
  }
}
