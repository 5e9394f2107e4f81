import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import {
  checks,
  CommandEndpoint,
  Currency,
  Field,
  Money,
  Name,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import {
  type Decision,
  Identity,
  type Instant,
  invalidField,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { Directory, type Network, noTariff } from '#payments/members';
import { DocumentSigned, type DocumentTerms, priceOfDocument } from './document.js';
import { MAX_IDENTIFIER_LENGTH } from './identifier-field.js';
import { Identifiers } from './identifiers.js';

const MAX_NAME_LENGTH = 256;
export const MAX_REDIRECT_LENGTH = 1024;

const DOI_OR_URN =
  /^((doi:)?10\.\d{4,9}(\.\d+)*\/|urn:[a-z0-9][a-z0-9-]{0,30}[a-z0-9]:)[^\s\p{C}]+$/iu;

const documentName: checks.Check = (value) =>
  checks.text(MAX_NAME_LENGTH)(value) ??
  (DOI_OR_URN.test(value as string)
    ? undefined
    : { complaint: 'must be a DOI such as 10.1000/182, or a URN such as urn:isbn:0451450523' });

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

export class SignDocument extends IntersectionType(Command<DocumentReply>, DocumentRequest) {
  context!: MemberContext;
}

@CommandEndpoint(SignDocument, 'POST /v1/document-identifiers', {
  summary: 'Sign the terms on which other sellers may serve a document of yours',
  callers: ['seller'],
  reply: DocumentReply,
  creates: true,
})
export class SignDocumentHandler implements ICommandHandler<SignDocument> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, ...request }: SignDocument): Promise<DocumentReply> {
    const terms: DocumentTerms = {
      id: this.identity.deriveNew('doc', context),
      owner: context.member,
      document: request.document,
      currency: request.currency,
      royalty: formatDecimal(parseDecimal(request.royalty)),
      commission: formatDecimal(parseDecimal(request.commission ?? '0')),
      expiresAt: timeOf(Date.parse(request.expiresAt)),
      // In this form it is safe in a `Location` header.
      redirectUrl: new URL(request.redirectUrl).href,
    };
    await this.directory.using((network) =>
      this.ledger.execute({
        name: 'SignDocument',
        stream: `document-${terms.id}`,
        context,
        request,
        decide: () => signDocument(terms, network, context.now),
      }),
    );
    return { ...terms, identifier: this.identifiers.sign(terms) };
  }
}

function signDocument(
  terms: DocumentTerms,
  network: Network,
  now: Instant,
): Decision<DocumentTerms> {
  if (Date.parse(terms.expiresAt) <= now) return invalidField('expiresAt', 'must be in the future');
  if (priceOfDocument(terms) > parseDecimal(checks.MAX_AMOUNT))
    return invalidField('commission', `and royalty must add up to at most ${checks.MAX_AMOUNT}`);
  const tooLong = checks.text(MAX_REDIRECT_LENGTH)(terms.redirectUrl);
  if (tooLong) return invalidField('redirectUrl', `${tooLong.complaint}, once it is escaped`);
  return network.tariffs.has(terms.currency) ? DocumentSigned(terms) : noTariff;
}
