import { checks, Currency, Field, Money, Name, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

const MAX_NAME_LENGTH = 256;
export const MAX_REDIRECT_LENGTH = 1024;
/** Room for the longest terms. */
const MAX_IDENTIFIER_LENGTH = 8192;

const DOI_OR_URN =
  /^((doi:)?10\.\d{4,9}(\.\d+)*\/|urn:[a-z0-9][a-z0-9-]{0,30}[a-z0-9]:)[^\s\p{C}]+$/iu;

const documentName: checks.Check = (value) =>
  checks.text(MAX_NAME_LENGTH)(value) ??
  (DOI_OR_URN.test(value as string)
    ? undefined
    : { complaint: 'must be a DOI such as 10.1000/182, or a URN such as urn:isbn:0451450523' });

export const Identifier = () =>
  Text("A document identifier. Its terms override the request's own price and currency.", {
    maxLength: MAX_IDENTIFIER_LENGTH,
    optional: true,
  });

export class DocumentRequest {
  @Field('A DOI or a URN', documentName, { type: 'string', example: '10.1000/182' })
  document!: string;
  @Money('What the owner is paid for each sale') royalty!: Decimal;
  @Currency('Of the royalty and the commission') currency!: string;
  @Money('What the server is paid on top; nothing where absent', OPTIONAL) commission?: Decimal;
  @Time('From then on no copy is sold') expiresAt!: string;
  @Field('Where customers are sent after that', checks.webUrl(MAX_REDIRECT_LENGTH), {
    type: 'string',
    format: 'uri',
  })
  redirectUrl!: string;
}

export class DocumentReply extends DocumentRequest {
  @Text('Names these terms in charges and feeds') id!: string;
  @Name('The member who is paid the royalty') owner!: string;
  @Text('To embed in the document, or to send with a charge', { maxLength: MAX_IDENTIFIER_LENGTH })
  identifier!: string;
}
