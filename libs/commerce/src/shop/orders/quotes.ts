import { hash, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Identity, type Instant, invalidField, type Problem, refusal } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import type { Basket, WantedLine } from './ordering.js';

export const QUOTE_MS = 15 * 60 * 1000;

const quoteExpired = refusal(
  'quote_expired',
  409,
  'The quote has expired, or an offer now gives something else. Ask for another.',
);
const notItsQuote = invalidField('quote', 'must be that of this account and exactly these lines');

interface Asked {
  readonly account: string;
  readonly lines: readonly WantedLine[];
}

/** What the lines would give. A price was for that, and not for whatever has the offer's id later. */
function goodsOf({ lines }: Asked, products: Basket['products']): string {
  const goods = lines.map((line) => {
    const offer = products.get(line.product)?.offers.find(({ id }) => id === line.offer);
    return [offer?.kind, offer?.quantity];
  });
  return hash('sha256', JSON.stringify(goods)).slice(0, 16);
}

/** A quote is its expiry, goods and prices, with a tag that binds them to the account and the lines. None is stored. */
@Injectable()
export class Quotes {
  constructor(private readonly identity: Identity) {}

  make(
    asked: Asked,
    products: Basket['products'],
    prices: readonly Decimal[],
    expiresAt: Instant,
  ): string {
    const body = [expiresAt, goodsOf(asked, products), ...prices].join('_');
    return `${this.tag(asked, body)}_${body}`;
  }

  pricesIn(
    quote: string,
    asked: Asked,
    products: Basket['products'],
    now: Instant,
  ): Decimal[] | Problem {
    const [, tag, body = ''] = /^([0-9a-f]{64})_(.*)$/.exec(quote) ?? [];
    if (tag === undefined || !timingSafeEqual(Buffer.from(tag), Buffer.from(this.tag(asked, body))))
      return notItsQuote;
    const [expiresAt, goods, ...prices] = body.split('_');
    return now < Number(expiresAt) && goods === goodsOf(asked, products) ? prices : quoteExpired;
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
