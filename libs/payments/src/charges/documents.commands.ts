import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { checks } from '#api/http';
import {
  type Decision,
  Identity,
  type Instant,
  invalidField,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { Directory, type Network } from '#payments/members';
import { noTariff } from './charging.js';
import { DocumentSigned, type DocumentTerms, priceOfDocument } from './document.js';
import {
  type DocumentReply,
  type DocumentRequest,
  MAX_REDIRECT_LENGTH,
} from './documents.shapes.js';
import { Identifiers } from './identifiers.js';

export class SignDocument extends Command<DocumentReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: DocumentRequest,
  ) {
    super();
  }
}

@CommandHandler(SignDocument)
export class SignDocumentHandler implements ICommandHandler<SignDocument> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, request }: SignDocument): Promise<DocumentReply> {
    const terms: DocumentTerms = {
      id: this.identity.deriveNew('doc', context),
      owner: context.member,
      document: request.document,
      currency: request.currency,
      royalty: formatDecimal(parseDecimal(request.royalty)),
      commission: formatDecimal(parseDecimal(request.commission ?? '0')),
      expiresAt: timeOf(Date.parse(request.expiresAt)),
      // In this spelling it is fit for a `Location` header.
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
