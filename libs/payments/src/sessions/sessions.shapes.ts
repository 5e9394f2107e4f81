import {
  checks,
  Choice,
  Count,
  Currency,
  Field,
  Flag,
  IpAddress,
  JsonObject,
  Markup,
  Money,
  Name,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
  Url,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { Identifier } from '#payments/charges';

const MAX_PREFERENCES_BYTES = 64 * 1024;

export class SessionRequest {
  @Text("The home's own id for the user. No seller sees it, and it is not in the log.")
  user!: string;
  @Name('It gives the currency, the markup and the length') serviceClass!: string;
  @Money('What the session may spend at retail; no limit where absent', OPTIONAL) credit?: Decimal;
  @JsonObject('What the user agreed to share with sellers', MAX_PREFERENCES_BYTES, OPTIONAL)
  preferences?: object;
  @Money('The retail price above which the user must confirm', OPTIONAL) confirmAbove?: Decimal;
  @Count('A limit on charges, redeliveries and open holds together', { min: 1, optional: true })
  maxUses?: number;
  @IpAddress('The one client address from which the token works', OPTIONAL) address?: string;
}

export class RenewalRequest {
  @Money('A new limit for the whole session, what it has spent included', OPTIONAL)
  credit?: Decimal;
}

export class TokenReply {
  @Text('The session') id!: string;
  @Text('For the user to show sellers. A repeat shows it for 24 hours only.', OPTIONAL)
  token?: string;
  @Text("The user's account") account!: string;
  @Time('When the session ends, unless it is renewed') expiresAt!: string;
}

export class SessionsQuery extends PageQuery {
  @Text("Only this account's sessions", OPTIONAL) account?: string;
}

export class SessionReply {
  @Text('The session') id!: string;
  @Text('Its account') account!: string;
  @Name('Its service class') serviceClass!: string;
  @Currency('Its currency') currency!: string;
  @Markup('Its markup') markup!: Decimal;
  @Choice('`ended` is on request', ['live', 'ended', 'expired']) status!:
    'live' | 'ended' | 'expired';
  @Money('Its limit', OPTIONAL) credit?: Decimal;
  @Money('Its charges, at retail') spent!: Decimal;
  @Count('Its limit on uses', OPTIONAL) maxUses?: number;
  @Count('Its charges and redeliveries') uses!: number;
  @Time('When it started') startedAt!: string;
  @Time('When its time is or was up') expiresAt!: string;
  @Time('When it ended', OPTIONAL) endedAt?: string;
}

export class ValidationRequest {
  @Field("Whatever the customer showed as a token, or '' for nothing", checks.anyText, {
    type: 'string',
  })
  token!: string;
  @IpAddress("The customer's address. A session that is bound to one needs it.", OPTIONAL)
  address?: string;
  @Name('Ask for the retail price of this value class', OPTIONAL) valueClass?: string;
  @Money('Or of this wholesale price', OPTIONAL) price?: Decimal;
  @Identifier() identifier?: string;
  @Url('The page to which a login should bring the customer back', OPTIONAL) returnUrl?: string;
}

export class ValidationReply {
  @Flag('Whether the token can be used now') valid!: boolean;
  @Text('A pseudonym: stable for this seller, and different for every other', OPTIONAL)
  user?: string;
  @Name("The customer's home", OPTIONAL) home?: string;
  @Name("The customer's service class", OPTIONAL) serviceClass?: string;
  @JsonObject('What the user agreed to share', MAX_PREFERENCES_BYTES, OPTIONAL)
  preferences?: object;
  @Currency("The customer's currency", OPTIONAL) currency?: string;
  @Money('What is left to spend at retail; null for no limit', { optional: true, nullable: true })
  credit?: Decimal | null;
  @Count('Where the session limits its uses', OPTIONAL) usesLeft?: number;
  @Time('When the session ends', OPTIONAL) expiresAt?: string;
  @Money('The price asked about', OPTIONAL) wholesale?: Decimal;
  @Money('What it costs this customer', OPTIONAL) retail?: Decimal;
  @Flag('Whether the credit covers it', OPTIONAL) affordable?: boolean;
  @Flag('Whether a charge needs `confirmed`', OPTIONAL) confirmationRequired?: boolean;
  @Text('Why the token is not valid: the code that a charge would get', OPTIONAL) reason?: string;
  @Url('Where to send a customer whose token is not valid', OPTIONAL) loginUrl?: string;
}
