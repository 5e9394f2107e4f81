import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Identity, type Instant, invalidField, type Problem, refusal } from '#ledger';
import type { Decimal } from '#money';
import type { WantedLine } from './ordering.js';

export const QUOTE_MS = 15 * 60 * 1000;

const quoteExpired = refusal('quote_expired', 409, 'The quote has expired. Ask for another.');
const notItsQuote = invalidField('quote', 'must be that of this account and exactly these lines');

interface Asked {
  readonly account: string;
  readonly lines: readonly WantedLine[];
}

/** A quote is its expiry and its prices, with a tag that binds them to the account and the lines. None is stored. */
@Injectable()
export class Quotes {
  constructor(private readonly identity: Identity) {}

  make(asked: Asked, prices: readonly Decimal[], expiresAt: Instant): string {
    const body = [expiresAt, ...prices].join('_');
    return `${this.tag(asked, body)}_${body}`;
  }

  pricesIn(quote: string, asked: Asked, now: Instant): Decimal[] | Problem {
    const [, tag, body = ''] = /^([0-9a-f]{64})_(.*)$/.exec(quote) ?? [];
    if (tag === undefined || !timingSafeEqual(Buffer.from(tag), Buffer.from(this.tag(asked, body))))
      return notItsQuote;
    const [expiresAt, ...prices] = body.split('_');
    return now < Number(expiresAt) ? prices : quoteExpired;
  }

  private tag({ account, lines }: Asked, body: string): string {
    const parts = lines.flatMap(({ product, offer, quantity = 1, entitlement = '' }) => [
      product,
      offer,
      String(quantity),
      entitlement,
    ]);
    return this.identity.secret('quote', account, body, ...parts).toString('hex');
  }
}
