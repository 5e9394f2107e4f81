import { Choice, Count, Money, Name, NestedList, OPTIONAL, Text } from '#api/http';
import type { Decimal } from '#kernel/money';
import { type Kind, KINDS } from './product.js';

export class OfferBody {
  @Name('Names the offer within its product') id!: string;
  @Choice('A permanent purchase, or a rental for a time, uses or tasks', KINDS) kind!: Kind;
  @Count('For a rental: its seconds, uses or tasks', { min: 1, optional: true }) quantity?: number;
  @Money('In tokens') price!: Decimal;
  @Money('For a purchase: what converting a rental to it costs. Where absent, the price.', OPTIONAL)
  conversionPrice?: Decimal;
}

export class ProductTermsRequest {
  @Text('What it is called') name!: string;
  @Name("One of the vendor's tokens") currency!: string;
  @NestedList('The ways to have it. With none, it is off sale.', OfferBody, { max: 100 })
  offers!: readonly OfferBody[];
}

export class ProductBody extends ProductTermsRequest {
  @Name("The vendor's own id for it") id!: string;
  @Count('For physical goods, how many can be ordered. Where absent, there is no limit.', OPTIONAL)
  stock?: number;
}

export class ProductSalesReply {
  @Name('The product') product!: string;
  @Name('The offer') offer!: string;
  @Choice('What was done with it', ['grant', 'extension', 'conversion']) action!: string;
  @Name('The token') currency!: string;
  @Count('How many were sold') quantity!: number;
  @Money('For how many tokens') tokens!: Decimal;
}
