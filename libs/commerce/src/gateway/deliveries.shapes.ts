import {
  Choice,
  Count,
  Currency,
  Flag,
  IpAddress,
  JsonObject,
  MAX_URL_LENGTH,
  Money,
  Name,
  Names,
  Nested,
  OPTIONAL,
  Text,
  Time,
  Url,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { Identifier } from '#payments/charges';
import type { Consent, Outcome } from '#sdk/paywall';

const BYTES = { max: Number.MAX_SAFE_INTEGER, optional: true };

/** All of an offer but its currency, which a content that is not sold does without. */
export class OfferFields {
  @Money('The wholesale price. Give this or `valueClass`.', OPTIONAL) price?: Decimal;
  @Name("A price of the currency's tariff", OPTIONAL) valueClass?: string;
  @Names('Only for the customers of these homes', 1000, OPTIONAL) homes?: readonly string[];
  @Names('Only for these service classes, of any home that is allowed', 1000, OPTIONAL)
  serviceClasses?: readonly string[];
  @Flag('It costs nothing to customers whose home is the seller', OPTIONAL)
  freeForOwnCustomers?: boolean;
  @Count('Free redeliveries of one purchase', OPTIONAL) maxCount?: number;
  @Count('For how long those are free', { max: 2 ** 32, optional: true }) maxSeconds?: number;
}

export class ConfirmationRequest {
  @Money('The most that the customer agreed to pay') retail!: Decimal;
  @Time('When the price was shown. A purchase since then has used the agreement up.', OPTIONAL)
  at?: string;
}

export class DeliveryRequest extends OfferFields {
  @Currency('The currency of the price') currency!: string;
  @Text('What is delivered. What follows a `#` tells variants of one thing apart.', {
    maxLength: MAX_URL_LENGTH,
  })
  resource!: string;
  @Identifier() identifier?: string;
  @Url('The address that the visitor asked for') url!: string;
  @Text('The session token, if the visitor has one', OPTIONAL) token?: string;
  @Text('Or the x402 `PAYMENT-SIGNATURE` header', { maxLength: 16_384, optional: true })
  payment?: string;
  @IpAddress("The visitor's address", OPTIONAL) address?: string;
  @Choice(
    'Whether the request may pay unasked: always, for a first purchase only, or never',
    ['any', 'first', 'none'],
    OPTIONAL,
  )
  consent?: Consent;
  @Nested('The customer has agreed to a price', ConfirmationRequest, OPTIONAL)
  confirmed?: ConfirmationRequest;
  @Flag('Only check the customer, and hold nothing', OPTIONAL) free?: boolean;
}

export class CustomerReply {
  @Text('A pseudonym, the same as a validation gives') user!: string;
  @Name('Its home') home!: string;
  @Name('Its service class') serviceClass!: string;
  @JsonObject('What it agreed to share', Infinity) preferences!: object;
}

export class DeliveryReply {
  @Flag('Whether to serve the content') granted!: boolean;
  @Text('The delivery. It is a hold, which lasts two minutes unless it is extended.', OPTIONAL)
  id?: string;
  @Nested('Where it is granted', CustomerReply, OPTIONAL) customer?: CustomerReply;
  @Text('Why it is not: the code of a problem', OPTIONAL) reason?: string;
  @Text('The same for people', OPTIONAL) detail?: string;
  @Url('Where the visitor can log in or add funds', OPTIONAL) loginUrl?: string;
  @Url('Where to send the visitor, if the document has expired', OPTIONAL) redirectUrl?: string;
  @Text('This installation, as an x402 network') network!: string;
  @Name('The member who is paid') payTo!: string;
  @Currency('The currency') currency!: string;
  @Money('The wholesale price') wholesale!: Decimal;
  @Money('What it costs this customer', OPTIONAL) retail?: Decimal;
}

export class OutcomeRequest {
  @Choice("`failed` is the seller's doing, and `abandoned` the customer's", [
    'complete',
    'failed',
    'abandoned',
  ])
  result!: Outcome['result'];
  @Count('How much a customer who left had been sent', BYTES) sentBytes?: number;
  @Count('The size of the whole content, where that is known', BYTES) totalBytes?: number;
}

export class OutcomeReply {
  @Choice('What became of the hold', ['charged', 'redelivered', 'released']) status!: string;
  @Text('The charge that was made or delivered again', OPTIONAL) charge?: string;
}
