import { Choice, Count, Currency, Flag, Money, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export const MAX_BATCH = 10_000;

export class CardRequest {
  @Money('What is on it at first. It may be zero.') value!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When it stops working, and what is left goes to the issuer', OPTIONAL) expiresAt?: string;
  @Money('No top-up or transfer may take the balance above it', OPTIONAL) balanceLimit?: Decimal;
}

export class CardBatchRequest extends CardRequest {
  @Count('How many such cards', { min: 1, max: MAX_BATCH }) count!: number;
}

export class IssuedCardReply extends CardRequest {
  @Text('The card') id!: string;
  @Text('Its secret, in hex. A repeat shows it for 24 hours only.', OPTIONAL) key?: string;
  @Text('Its account') account!: string;
}

export class CardReply extends CardRequest {
  @Text('The card') id!: string;
  @Text('Its account') account!: string;
  @Choice('Only an active card works', ['active', 'blocked', 'expired', 'retired']) status!: string;
  @Time('When it was issued') issuedAt!: string;
}

export class CardBalanceReply extends CardReply {
  @Money('What is on it now') balance!: Decimal;
  @Count('How many rights of redelivery it holds') rights!: number;
}

export class RingKeyReply {
  @Text('Names a key that the ring has or has had') keyId!: string;
  @Count("Its place in this node's ring, from 1. Absent where it has left.", OPTIONAL)
  place?: number;
  @Flag('Some active or blocked card works only while this key is in the ring')
  neededByCards!: boolean;
  @Flag('Some terminal does') neededByTerminals!: boolean;
}

export class EnrolmentRequest {
  @Text('What the home calls it') name!: string;
}

export class EnrolmentReply extends EnrolmentRequest {
  @Text('The terminal') id!: string;
  @Text('Its secret, in hex. A repeat shows it for 24 hours only.', OPTIONAL) key?: string;
}

export class TerminalReply extends EnrolmentRequest {
  @Text('The terminal') id!: string;
  @Choice('A revoked one registers no card', ['active', 'revoked']) status!: string;
  @Time('When it was enrolled') enrolledAt!: string;
}
