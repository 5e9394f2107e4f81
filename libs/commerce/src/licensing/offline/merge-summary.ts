import { Command, type ICommandHandler } from '@nestjs/cqrs';
import {
  checks,
  CommandEndpoint,
  Count,
  Field,
  Name,
  NestedList,
  requireShape,
  Text,
} from '#api/http';
import { type Context, fail, Ledger } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { publicKeyOf } from '#stores/keys';
import { CATALOG } from '../catalog/catalog.js';
import { MAX_SUMMARY_LINES } from '../clearing/reading.js';
import { mergeSummary, mismatchIn, siteStream } from './agency.js';
import { PublicKey } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';
import { invalidDocument, sign, verify } from './signed-documents.js';

const MAX_SUMMARY_LENGTH = 512 * 1024;

const balance: checks.Check = (value) =>
  checks.decimal(
    '0',
    checks.MAX_AMOUNT,
  )(typeof value === 'string' ? value.replace(/^-/, '') : value);

class SummaryLineContent {
  @Name('The resource') resource!: string;
  @Name('Its owner') owner!: string;
  @Name('Its currency') currency!: string;
  @Field('What it earned less what it paid', balance, { type: 'string' }) balance!: Decimal;
}

export class SummaryContent {
  @PublicKey('The agency that may merge it') agency!: string;
  @Count("A site's summaries are numbered from 1", { min: 1 }) number!: number;
  @NestedList('The balances', SummaryLineContent, { max: MAX_SUMMARY_LINES })
  lines!: SummaryLineContent[];
}

export class MergeReply {
  @PublicKey('The site') site!: string;
  @Count("The summary's number there") number!: number;
  @Text('For `farthing site receipt`', { maxLength: 1024 }) receipt!: string;
}

export class MergeSummary extends Command<MergeReply> {
  context!: Context;
  @Text('One line of what `farthing site summary` prints', { maxLength: MAX_SUMMARY_LENGTH })
  summary!: string;
}

@CommandEndpoint(MergeSummary, 'POST /v1/site-summaries', {
  summary: "Merge a site's summary, once, and get its receipt",
  callers: ['operator'],
  reply: MergeReply,
  creates: true,
})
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
      fail(invalidDocument('summary', 'is for another agency'));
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
