import type { CallOptions, Transport } from './transport.js';
import type { Decimal } from './types.js';

export interface DocumentTerms {
  /** A DOI or a URN. */
  document: string;
  royalty: Decimal;
  currency: string;
  /** What the server is paid on top of the royalty. */
  commission?: Decimal;
  expiresAt: string;
  /** Where customers are sent after that. */
  redirectUrl: string;
}

export interface SignedDocument extends Required<DocumentTerms> {
  id: string;
  owner: string;
  identifier: string;
}

/** An owner's calls, as `client.documents`. */
export class DocumentsClient {
  constructor(private readonly http: Transport) {}

  signDocument(terms: DocumentTerms, options?: CallOptions): Promise<SignedDocument> {
    return this.http.post('/v1/document-identifiers', terms, options);
  }
}
