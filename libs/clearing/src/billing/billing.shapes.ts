import {
  Flag,
  FreshnessQuery,
  MAX_URL_LENGTH,
  Money,
  Name,
  NestedList,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';

export class BillingQuery extends FreshnessQuery {
  @Name('Whose customers. The operator must say.', OPTIONAL) member?: string;
  @Text('Only this account', OPTIONAL) account?: string;
}

export class BilledLineReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event, such as `Charged` or `Refunded`') type!: string;
  @Text('The id of the charge, refund, run or order') reference!: string;
  @Name('The seller, where there is one', OPTIONAL) seller?: string;
  @Text("The seller's name", OPTIONAL) sellerName?: string;
  @Text('What was bought', { maxLength: MAX_URL_LENGTH, optional: true }) resource?: string;
  @Money('At retail, and negative for a refund') amount!: Decimal;
}

export class BilledCustomer {
  @Text('The account') account!: string;
  @Text("The home's own id for the user. A card has none, and only the home sees it.", OPTIONAL)
  user?: string;
  @Name('Its currency') currency!: string;
  @Flag('Whether it has been paid already, from the balance') prepaid!: boolean;
  @Money('The sum of the lines') total!: Decimal;
}

class BilledCustomerReply extends BilledCustomer {
  @NestedList('Oldest first', BilledLineReply) lines!: BilledLineReply[];
}

export class BillingReply {
  @Name('The home') home!: string;
  @NestedList('Each account with a line, in the order of their ids', BilledCustomerReply)
  customers!: BilledCustomerReply[];
}
