import {
  checks,
  Choice,
  Count,
  Currency,
  Field,
  IpAddress,
  Markup,
  Money,
  Name,
  OPTIONAL,
  Text,
  Time,
  Url,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { Identifier } from '#payments/royalties';

export const MAX_PREFERENCES_BYTES = 64 * 1024;

export class TokenReply {
  @Text('The session') id!: string;
  @Text('For the user to show sellers. A repeat shows it for 24 hours only.', OPTIONAL)
  token?: string;
  @Text("The user's account") account!: string;
  @Time('When the session ends, unless it is renewed') expiresAt!: string;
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
