import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Url } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { withMember } from './membership.js';
import { LoginUrlSet, NETWORK } from './network.js';

export class LoginUrlBody {
  @Url('Where the customers of this home log in') url!: string;
}

export class SetLoginUrl extends IntersectionType(Command<LoginUrlBody>, LoginUrlBody) {
  context!: MemberContext;
}

@CommandEndpoint(SetLoginUrl, 'PUT /v1/login-url', {
  summary: "Say where the home's customers log in",
  callers: ['home'],
  reply: LoginUrlBody,
})
export class SetLoginUrlHandler implements ICommandHandler<SetLoginUrl> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetLoginUrl): Promise<LoginUrlBody> {
    const url = new URL(request.url).href;
    await this.ledger.execute({
      name: 'SetLoginUrl',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, (home) => LoginUrlSet({ home: home.id, url })),
    });
    return { url };
  }
}
