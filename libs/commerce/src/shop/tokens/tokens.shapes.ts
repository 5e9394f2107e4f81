import { isCreditCard } from 'class-validator';
import {
  checks,
  Choice,
  Count,
  Currency,
  Field,
  Flag,
  Fraction,
  MAX_TEXT_LENGTH,
  Money,
  Name,
  Nested,
  NestedList,
  OPTIONAL,
  PageQuery,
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

/** Only the common brands' own forms, since one in ten numbers of any kind has a right check digit. */
const CARD_NUMBER = /^((4\d|5[1-5]|6[05])\d{14}|3[47]\d{13})$/;

const paymentReference: checks.Check = (value) => {
  const digits = String(value).replace(/[ -]/g, '');
  const isCard = typeof value === 'string' && CARD_NUMBER.test(digits) && isCreditCard(digits);
  return isCard
    ? { complaint: 'looks like a card number, which must never be sent here' }
    : checks.text(MAX_TEXT_LENGTH)(value);
};

export class PurchaseRequest extends TokenQuoteRequest {
  @Field('Names the payment. It credits this account once.', paymentReference, { type: 'string' })
  reference!: string;
  @Flag('The payment has yet to clear, as a check or a purchase order has', OPTIONAL)
  pending?: boolean;
}

export class TokenPurchaseReply extends TokenQuoteReply {
  @Text('The purchase') id!: string;
  @Text('The account') account!: string;
  @Name('The token') currency!: string;
  @Text('The payment') reference!: string;
  @Choice('Only a confirmed one is credited', STATUSES) status!: string;
}

export class TokenPurchasesQuery extends PageQuery {
  @Choice('Only these', STATUSES, OPTIONAL) status?: string;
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
