import { DocumentsMethods } from './generated/methods.js';
import type * as Schemas from './generated/schemas.js';
import type { CallOptions } from './transport.js';

export type DocumentTerms = Schemas.SignDocument;

export interface SignedDocument extends Required<DocumentTerms> {
  id: string;
  owner: string;
  identifier: string;
}

/** An owner's calls, as `client.documents`. */
export class DocumentsClient extends DocumentsMethods {
  signDocument(terms: DocumentTerms, options?: CallOptions): Promise<SignedDocument> {
    return this.http.post('/v1/document-identifiers', terms, options);
  }
}
