import { Choice, Count, Money, Name, NestedList, OPTIONAL, PageQuery, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { KINDS } from '../products/product.js';

export class OrderLineReply {
  @Name('The product') product!: string;
  @Name('The offer') offer!: string;
  @Choice('What the line does', ['grant', 'extension', 'conversion']) action!: string;
  @Count('How many') quantity!: number;
  @Money('For the whole line') price!: Decimal;
}

export class EntitlementReply {
  @Text('The entitlement') id!: string;
  @Text('Whose it is') account!: string;
  @Name('The product') product!: string;
  @Choice('How it is held', KINDS) kind!: string;
  @Count('Of a purchase', OPTIONAL) copies?: number;
  @Count('Of a rental for uses or tasks', OPTIONAL) remaining?: number;
  @Time('Of a rental for a time', OPTIONAL) expiresAt?: string;
  @Count('It grows with each change') serial!: number;
  @Text('The authorization code: a JSON Web Token, signed with Ed25519', { maxLength: 4096 })
  code!: string;
}

export class OrderSummaryReply {
  @Text('The order') id!: string;
  @Time('When it was placed') time!: string;
  @Text('The account') account!: string;
  @Name('The token') currency!: string;
  @Money('What it cost') total!: Decimal;
  @NestedList('In order', OrderLineReply) lines!: readonly OrderLineReply[];
}

export class ByAccountQuery extends PageQuery {
  @Text("Only this account's", OPTIONAL) account?: string;
}

export class LineRequest {
  @Name('The product') product!: string;
  @Name('One of its offers') offer!: string;
  @Count('How many times the offer; 1 where absent', { min: 1, max: 10_000, optional: true })
  quantity?: number;
  @Text('A rental to extend with an offer of its kind, or to convert with a purchase', OPTIONAL)
  entitlement?: string;
}

export class QuoteRequest {
  @Text("The customer's account in the products' token") account!: string;
  @NestedList('All succeed, or none', LineRequest, { min: 1, max: 100 }) lines!: LineRequest[];
}
