import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Urls } from '#api/http';
import { fail, invalidField, Ledger, type MemberContext } from '#kernel/ledger';
import { withMember } from './membership.js';
import { NETWORK, SitesSet } from './network.js';

export class SitesBody {
  @Urls('Such as https://news.example, with no path', 100) origins!: string[];
}

export class SetSites extends IntersectionType(Command<SitesBody>, SitesBody) {
  context!: MemberContext;
}

@CommandEndpoint(SetSites, 'PUT /v1/sites', {
  summary: "Say which sites are the seller's. A login sends customers back only to these.",
  callers: ['seller'],
  reply: SitesBody,
})
export class SetSitesHandler implements ICommandHandler<SetSites> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetSites): Promise<SitesBody> {
    const origins = request.origins.map((text, index) => {
      const { origin, href } = new URL(text);
      return href === `${origin}/`
        ? origin
        : fail(invalidField(`origins[${index}]`, 'must have no path or query'));
    });
    await this.ledger.execute({
      name: 'SetSites',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, ({ id }) => SitesSet({ seller: id, origins })),
    });
    return { origins };
  }
}
