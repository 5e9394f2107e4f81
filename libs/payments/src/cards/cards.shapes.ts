import { Choice, Currency, Money, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export const MAX_BATCH = 10_000;

export class CardRequest {
  @Money('What is on it at first. It may be zero.') value!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When it stops working, and what is left goes to the issuer', OPTIONAL) expiresAt?: string;
  @Money('No top-up or transfer may take the balance above it', OPTIONAL) balanceLimit?: Decimal;
}

export class CardReply extends CardRequest {
  @Text('The card') id!: string;
  @Text('Its account') account!: string;
  @Choice('Only an active card works', ['active', 'blocked', 'expired', 'retired']) status!: string;
  @Time('When it was issued') issuedAt!: string;
}

export class EnrolmentRequest {
  @Text('What the home calls it') name!: string;
}

/** One card to issue. `where` starts a complaint about it, such as `line 7: `. */
export interface WantedCard {
  readonly terms: CardRequest;
  readonly where?: string;
}
