import { Choice, Count, Currency, MAX_URL_LENGTH, Money, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { ChargeRequest } from './charges.shapes.js';

const SECONDS = { min: 1, max: 24 * 60 * 60 };

export class HoldRequest extends ChargeRequest {
  @Count('How long it lasts; 300 where absent', { ...SECONDS, optional: true }) seconds?: number;
}

export class CaptureRequest {
  @Money('The wholesale price to charge; all that is held where absent', OPTIONAL) price?: Decimal;
}

export class ExtensionRequest {
  @Count('It lasts at least this long from now', SECONDS) seconds!: number;
}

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
