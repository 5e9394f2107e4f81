import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { fail, Identity, InvalidCredentials, invalidField, problem } from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { type DocumentTerms, priceOfDocument } from './document.js';

const FORMAT = /^fdi1\.([\w-]+)\.([0-9a-f]{64})$/;

const invalidIdentifier = problem(
  'invalid_identifier',
  422,
  'identifier was not signed at this clearing house, or has been changed.',
  'identifier',
);

/**
 * An identifier is `fdi1.`, its terms as JSON in base64url, a dot and a tag. Farthing signs for an
 * owner who has shown its API key: Farthing alone pays on the signature, so a key of the owner's own
 * would add a secret to lose and nothing to trust. The tag derives from the identity key, and so
 * copies stay good however the ring or the owner's API keys are rotated.
 */
@Injectable()
export class Identifiers {
  constructor(
    private readonly identity: Identity,
    private readonly invalidCredentials: InvalidCredentials,
  ) {}

  sign(terms: DocumentTerms): string {
    const payload = Buffer.from(JSON.stringify(terms)).toString('base64url');
    return `fdi1.${payload}.${this.tagOf(payload).toString('hex')}`;
  }

  /** The terms of a request's identifier, if it has one. They are authentic, but may have expired. */
  termsIn(request: {
    identifier?: string;
    bill?: object;
    price?: string;
  }): DocumentTerms | undefined {
    if (request.identifier === undefined) return undefined;
    const terms = this.open(request.identifier);
    // A card pays exactly what it has signed, so nothing can override that.
    if (request.bill && parseDecimal(request.price ?? '0') !== priceOfDocument(terms))
      fail(invalidField('price', "must be the identifier's royalty plus its commission"));
    return terms;
  }

  private open(identifier: string): DocumentTerms {
    const [, payload, tag = ''] = FORMAT.exec(identifier) ?? [];
    if (payload === undefined || !timingSafeEqual(Buffer.from(tag, 'hex'), this.tagOf(payload))) {
      this.invalidCredentials.count('identifier');
      fail(invalidIdentifier);
    }
    return JSON.parse(Buffer.from(payload, 'base64url').toString()) as DocumentTerms;
  }

  private tagOf(payload: string): Buffer {
    return this.identity.secret('document identifier', payload);
  }
}
