import { Count, Flag, Money, Name, Names, OPTIONAL } from '#api/http';
import type { Decimal } from '#kernel/money';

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
