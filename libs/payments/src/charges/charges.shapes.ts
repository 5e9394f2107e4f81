import {
  Count,
  Currency,
  Flag,
  IpAddress,
  MAX_URL_LENGTH,
  Money,
  Name,
  Nested,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { Identifier } from '#payments/royalties';

const Resource = () => Text("The seller's name for what it sells", { maxLength: MAX_URL_LENGTH });

export class BillRequest {
  @Text("The card's session") session!: string;
  @Count('Used once in its session, in any order', { max: Number.MAX_SAFE_INTEGER })
  number!: number;
  @Text('HMAC-SHA-256 under the bill key, in hex') signature!: string;
}

export class CredentialsRequest {
  @Text("The customer's session token. Give this or `bill`.", {
    maxLength: MAX_URL_LENGTH,
    optional: true,
  })
  token?: string;
  @Nested("A card's bill, signed for this very request", BillRequest, OPTIONAL) bill?: BillRequest;
  @IpAddress("The customer's address. A session that is bound to one needs it.", OPTIONAL)
  address?: string;
}

export class ChargeRequest extends CredentialsRequest {
  @Resource() resource!: string;
  @Name('A price of the tariff. Give this or `price`.', OPTIONAL) valueClass?: string;
  @Money("The wholesale price, in the customer's currency", OPTIONAL) price?: Decimal;
  @Currency(
    "The currency that the seller means. Without it, the price is in the customer's, whichever that is.",
    OPTIONAL,
  )
  currency?: string;
  @Identifier() identifier?: string;
  @Flag('The customer has agreed to the retail price', OPTIONAL) confirmed?: boolean;
}

export class ChargeReply {
  @Text('The charge') id!: string;
  @Time('When it was made') time!: string;
  @Name("The customer's home") home!: string;
  @Name('The seller') seller!: string;
  @Resource() resource!: string;
  @Name('The value class, if one gave the price', OPTIONAL) valueClass?: string;
  @Currency("The customer's currency") currency!: string;
  @Money('What the home pays the seller, and the owner if there is one') wholesale!: Decimal;
  @Money('What the customer pays the home') retail!: Decimal;
  @Name("The document's owner, if the charge carried an identifier", OPTIONAL) owner?: string;
  @Text("The document's DOI or URN", OPTIONAL) document?: string;
  @Money("The owner's part of the wholesale price", OPTIONAL) royalty?: Decimal;
  @Time('When it was served, if it was reported afterwards', OPTIONAL) accessedAt?: string;
}

class ConditionsRequest extends CredentialsRequest {
  @Count('Allow this many redeliveries in all', OPTIONAL) maxCount?: number;
  @Count('Allow them while the charge is less than this old', { max: 2 ** 32, optional: true })
  maxSeconds?: number;
}

export class RedeliveryRequest extends ConditionsRequest {
  @Text('The charge to deliver again') charge!: string;
}

export class RightsRequest extends ConditionsRequest {
  @Text('Only the rights to this resource', { maxLength: MAX_URL_LENGTH, optional: true })
  resource?: string;
}

export class RightReply {
  @Text('The charge that gave the right') charge!: string;
  @Resource() resource!: string;
  @Time('When it was charged') chargedAt!: string;
  @Count('Redeliveries so far') count!: number;
}
