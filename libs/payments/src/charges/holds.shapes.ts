import { Choice, Currency, MAX_URL_LENGTH, Money, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export const SECONDS = { min: 1, max: 24 * 60 * 60 };

export class ExtensionReply {
  @Text('The hold') id!: string;
  @Time('When it is released by itself') expiresAt!: string;
}

export class HoldReply extends ExtensionReply {
  @Choice('Only an open one reserves anything', ['open', 'captured', 'released', 'expired'])
  status!: string;
  @Text('Who placed it') seller!: string;
  @Text('What it is for', { maxLength: MAX_URL_LENGTH }) resource!: string;
  @Currency("The customer's currency") currency!: string;
  @Money('The most that can be captured') wholesale!: Decimal;
  @Money('What it reserves') retail!: Decimal;
}
