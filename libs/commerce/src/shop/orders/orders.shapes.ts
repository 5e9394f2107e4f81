import {
  Choice,
  Count,
  Flag,
  Money,
  Name,
  NestedList,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { KINDS } from '../products/product.js';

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

export class OrderRequest extends QuoteRequest {
  @Text('A quote for these lines, whose prices then hold', { maxLength: 4096, optional: true })
  quote?: string;
}

export class OrderLineReply {
  @Name('The product') product!: string;
  @Name('The offer') offer!: string;
  @Choice('What the line does', ['grant', 'extension', 'conversion']) action!: string;
  @Count('How many') quantity!: number;
  @Money('For the whole line') price!: Decimal;
}

export class QuoteReply {
  @Money('The tokens that the order takes') required!: Decimal;
  @Money('The tokens that the account can spend') available!: Decimal;
  @Money('How many more it needs, to pay and to be active') shortfall!: Decimal;
  @Flag('Whether the stock is there just now. A quote reserves none.') inStock!: boolean;
  @NestedList('In order', OrderLineReply) lines!: readonly OrderLineReply[];
  @Text('Send it with the order', { maxLength: 4096 }) quote!: string;
  @Time('Until when its prices hold') expiresAt!: string;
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

export class OrderReply extends OrderSummaryReply {
  @NestedList('One for each line', EntitlementReply) entitlements!: EntitlementReply[];
}

export class UseRequest {
  @Count('How many uses or tasks', { min: 1 }) quantity!: number;
}

export class ByAccountQuery extends PageQuery {
  @Text("Only this account's", OPTIONAL) account?: string;
}

export class PublicKeyReply {
  @Name('The vendor') vendor!: string;
  @Text('Ed25519, as PEM. It never changes.') publicKey!: string;
}
