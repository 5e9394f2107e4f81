import {
  Choice,
  Count,
  Currency,
  Fraction,
  Money,
  Name,
  Nested,
  NestedList,
  OPTIONAL,
  PositiveMoney,
  requireNotBoth,
  requireOneOf,
  Text,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { type Purchase, STATUSES } from './purchase.js';

const FEW = { max: 50, optional: true };

export class CashBody {
  @Money('The amount') amount!: Decimal;
  @Currency('Its currency') currency!: string;
}

export class PackBody {
  @Name('Names the pack') id!: string;
  @PositiveMoney('The tokens in it') tokens!: Decimal;
  @Money("What it costs, in the currency of the token's price") price!: Decimal;
}

export class VolumeDiscountBody {
  @PositiveMoney('For a purchase of at least this many loose tokens') from!: Decimal;
  @Fraction('The share that comes off') discount!: Decimal;
}

export class TokenTermsRequest {
  @Nested('The cash price of one token', CashBody) price!: CashBody;
  @PositiveMoney('A new account cannot pay until it has held this many', OPTIONAL)
  minimumPurchase?: Decimal;
  @PositiveMoney('Given to each new account, which is then active', OPTIONAL) signUpGrant?: Decimal;
  @NestedList('Denominations with prices of their own', PackBody, FEW) packs?: readonly PackBody[];
  @NestedList('The highest step that a purchase reaches applies', VolumeDiscountBody, FEW)
  volumeDiscounts?: readonly VolumeDiscountBody[];
  @Fraction('Comes off for preferred customers, after any other discount', OPTIONAL)
  preferredDiscount?: Decimal;
  @Fraction("The vendor's share of a winning bid", OPTIONAL) auctionCommission?: Decimal;
}

export class TokenBody extends TokenTermsRequest {
  @Name('Unique in the network whatever its case, and no ISO 4217 code') code!: string;
}

export class TokenQuoteRequest {
  @Text("The customer's account in the token") account!: string;
  @PositiveMoney('How many loose tokens. Give this or `pack`.', OPTIONAL) tokens?: Decimal;
  @Name('A pack of the token', OPTIONAL) pack?: string;
  @Count('How many such packs; 1 where absent', { min: 1, max: 10_000, optional: true })
  count?: number;
}

export class TokenQuoteReply {
  @Money('The tokens bought') tokens!: Decimal;
  @Nested('What the vendor is to collect for them', CashBody) cost!: CashBody;
}

export class TokenPurchaseReply extends TokenQuoteReply {
  @Text('The purchase') id!: string;
  @Text('The account') account!: string;
  @Name('The token') currency!: string;
  @Text('The payment') reference!: string;
  @Choice('Only a confirmed one is credited', STATUSES) status!: string;
}

export class TokenReportReply {
  @Name('The token') code!: string;
  @Money('Bought and granted') issued!: Decimal;
  @Money('On orders and commissions') spent!: Decimal;
  @Money("In customers' accounts, held or not, and on the way between them") outstanding!: Decimal;
}

export function requireTokensOrPacks(request: TokenQuoteRequest): void {
  requireOneOf(request, 'tokens', 'pack');
  requireNotBoth(request, 'tokens', 'count');
}

export function purchaseReply({
  id,
  account,
  currency,
  tokens,
  cost,
  reference,
  status,
}: Purchase): TokenPurchaseReply {
  return { id, account, currency, tokens, cost, reference, status };
}
