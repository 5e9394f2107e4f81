import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, requireShape } from '#api/http';
import { type Context, fail, Ledger } from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { publicKeyOf } from '#stores/keys';
import { SiteEnrolled, siteStream } from './agency.js';
import { OfflineSiteReply, OfflineSiteRequest } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';

/** Enrolling a site again changes its name, and its home for what is merged from then on. */
export class EnrolSite extends IntersectionType(Command<OfflineSiteReply>, OfflineSiteRequest) {
  context!: Context;
}

@CommandEndpoint(EnrolSite, 'POST /v1/offline-sites', {
  summary: 'Enrol an offline site',
  callers: ['operator'],
  reply: OfflineSiteReply,
  creates: true,
})
export class EnrolSiteHandler implements ICommandHandler<EnrolSite> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context, ...request }: EnrolSite): Promise<OfflineSiteReply> {
    const { key, name, home } = requireShape(OfflineSiteRequest, request);
    if (!(await this.directory.current()).members.get(home)?.roles.includes('home'))
      fail({ ...memberNotFound, field: 'home' });
    await this.ledger.execute({
      name: 'EnrolSite',
      stream: siteStream(key),
      context,
      request,
      decide: () => SiteEnrolled({ key, name, home }),
    });
    return { key, name, home, agencyKey: publicKeyOf(this.keys.receipts) };
  }
}
