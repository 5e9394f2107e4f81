import { Choice, Count, Currency, Field, Money, Name, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { FILE_KINDS, type FileKind } from '../files/formats.js';
import { returnReason } from '../terms/identifiers.js';
import type { Mark } from './marking.js';
import { type Status, STATUSES } from './payment.js';

export class OwedReply {
  @Name('The member') member!: string;
  @Currency('The currency') currency!: string;
  @Money('To the member, or from it where negative') amount!: Decimal;
}

export class PaymentOrderReply extends OwedReply {
  @Text("The payment's id, which its entry in a bank file carries") id!: string;
  @Choice('Where absent, the operator pays by other means', FILE_KINDS, OPTIONAL) file?: FileKind;
  @Text('The day on which the bank is to move it', OPTIONAL) date?: string;
  @Count("The version of the member's bank details", OPTIONAL) bankVersion?: number;
}

export class PaymentReply extends PaymentOrderReply {
  @Text('Its run') run!: string;
  @Text('The settlement that the run follows') settlement!: string;
  @Choice('How far it has come', STATUSES) status!: Status;
  @Text("The bank's code for a return", OPTIONAL) reason?: string;
  @Time('When it got its status') changedAt!: string;
}

export class MarkRequest {
  @Choice('What has become of it', STATUSES.slice(1)) status!: Mark['status'];
  @Field("The bank's code for a return, such as R03", returnReason, { type: 'string' }, OPTIONAL)
  reason?: string;
}
