import {
  Choice,
  Currency,
  MAX_URL_LENGTH,
  Money,
  Name,
  Nested,
  OPTIONAL,
  PositiveMoney,
  Text,
  Time,
} from '#api/http';
import { type Amount, type Decimal, parseDecimal } from '#kernel/money';
import { REASONS, STATUSES } from './dispute.js';

const NOTE = { maxLength: 4000, optional: true };

export class RefundRequest {
  @PositiveMoney('At wholesale. Where absent, all that is left.', OPTIONAL) amount?: Decimal;
}

export class RefundReply {
  @Text('The refund') id!: string;
  @Time('When it was made') time!: string;
  @Text('The charge') charge!: string;
  @Name("The customer's home") home!: string;
  @Name('The seller') seller!: string;
  @Text('What was sold', { maxLength: MAX_URL_LENGTH }) resource!: string;
  @Currency('Its currency') currency!: string;
  @Money('What the seller gives the home back') wholesale!: Decimal;
  @Money('What the home gives the customer back') retail!: Decimal;
  @Money('What can still be refunded, at wholesale') left!: Decimal;
  @Text('The dispute toward which it counts', OPTIONAL) dispute?: string;
}

export class NoteRequest {
  @Text('For the other parties. It is kept in the vault.', NOTE) note?: string;
}

export class NotesReply {
  @Text("The home's", NOTE) home?: string;
  @Text("The seller's", NOTE) seller?: string;
  @Text("The operator's", NOTE) operator?: string;
}

export class DisputeReply {
  @Text('The dispute') id!: string;
  @Text('The charge') charge!: string;
  @Name('The home that opened it') home!: string;
  @Name('The seller') seller!: string;
  @Currency('Its currency') currency!: string;
  @Choice('Why it was opened', REASONS) reason!: string;
  @Money('What the home wants back, at wholesale') amount!: Decimal;
  @Money('What has been refunded since it was opened') refunded!: Decimal;
  @Choice('How it stands', STATUSES) status!: string;
  @Time('When it was opened') openedAt!: string;
  @Nested("Each party's latest note", NotesReply) notes!: NotesReply;
}

export const amountIn = ({ amount }: { amount?: Decimal }): Amount | undefined =>
  amount === undefined ? undefined : parseDecimal(amount);
export const entryFor = ({ note }: NoteRequest) => (note === undefined ? undefined : { note });
