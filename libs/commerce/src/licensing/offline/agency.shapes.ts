import { checks, Count, Field, Hex, Name, NestedList, Text } from '#api/http';
import type { Decimal } from '#kernel/money';
import { MAX_SUMMARY_LINES } from '../clearing/reading.js';

const MAX_SUMMARY_LENGTH = 512 * 1024;

const PublicKey = (description: string) => Hex(description, 64);

const balance: checks.Check = (value) =>
  checks.decimal(
    '0',
    checks.MAX_AMOUNT,
  )(typeof value === 'string' ? value.replace(/^-/, '') : value);

export class OfflineSiteRequest {
  @PublicKey('What `farthing site key` prints there') key!: string;
  @Text("The operator's name for it") name!: string;
  @Name('The member that answers for what is used there') home!: string;
}

export class OfflineSiteReply extends OfflineSiteRequest {
  @PublicKey('For `farthing site join`') agencyKey!: string;
}

export class OfflineSiteStatusReply extends OfflineSiteReply {
  @Count('How many of its summaries are merged') merged!: number;
}

export class MergeRequest {
  @Text('One line of what `farthing site summary` prints', { maxLength: MAX_SUMMARY_LENGTH })
  summary!: string;
}

export class MergeReply {
  @PublicKey('The site') site!: string;
  @Count("The summary's number there") number!: number;
  @Text('For `farthing site receipt`', { maxLength: 1024 }) receipt!: string;
}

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

export class ReceiptContent {
  @PublicKey('The site') site!: string;
  @Count("The summary's number") number!: number;
  @Text("The SHA-256 of the summary's lines") digest!: string;
}
