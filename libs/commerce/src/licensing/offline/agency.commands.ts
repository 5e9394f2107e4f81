import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireShape } from '#api/http';
import { type Context, fail, Ledger } from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { publicKeyOf } from '#stores/keys';
import { CATALOG } from '../catalog/catalog.js';
import { mergeSummary, mismatchIn, SiteEnrolled, siteStream } from './agency.js';
import {
  type MergeReply,
  type OfflineSiteReply,
  OfflineSiteRequest,
  SummaryContent,
} from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';
import { invalidPaper, sign, verify } from './signed-documents.js';

/** Enrolling a site again changes its name, and its home for what is merged from then on. */
export class EnrolSite extends Command<OfflineSiteReply> {
  constructor(
    readonly context: Context,
    readonly request: OfflineSiteRequest,
  ) {
    super();
  }
}

@CommandHandler(EnrolSite)
export class EnrolSiteHandler implements ICommandHandler<EnrolSite> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context, request }: EnrolSite): Promise<OfflineSiteReply> {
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

export class MergeSummary extends Command<MergeReply> {
  constructor(
    readonly context: Context,
    readonly summary: string,
  ) {
    super();
  }
}

@CommandHandler(MergeSummary)
export class MergeSummaryHandler implements ICommandHandler<MergeSummary> {
  constructor(
    private readonly ledger: Ledger,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context, summary: text }: MergeSummary): Promise<MergeReply> {
    // Mail wraps and indents long lines.
    const { signer, content } = await verify('summary', text.replace(/\s/g, ''));
    const summary = requireShape(SummaryContent, content);
    if (summary.agency !== publicKeyOf(this.keys.receipts))
      fail(invalidPaper('summary', 'is for another agency'));
    const mismatch = await this.ledger.read(CATALOG, (catalog) => mismatchIn(catalog, summary));
    const { data } = await this.ledger.execute({
      name: 'MergeSummary',
      stream: siteStream(signer),
      context,
      request: summary,
      decide: (stream) => mergeSummary(stream, summary, mismatch),
    });
    const { site, number, digest } = data;
    return {
      site,
      number,
      receipt: await sign('receipt', { site, number, digest }, this.keys.receipts),
    };
  }
}
