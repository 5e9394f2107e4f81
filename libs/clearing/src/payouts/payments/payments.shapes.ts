import {
  Choice,
  Count,
  Currency,
  Field,
  Money,
  Name,
  NestedList,
  OPTIONAL,
  PageQuery,
  Text,
  Time,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import { FILE_KINDS, type FileKind } from '../files/formats.js';
import { returnReason } from '../terms/identifiers.js';
import type { Mark } from './marking.js';
import { type Status, STATUSES } from './payment.js';
import { type Outcome, OUTCOMES } from './return-matching.js';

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

export class PaymentsQuery extends PageQuery {
  @Name("Only this member's", OPTIONAL) member?: string;
  @Text("Only this run's", OPTIONAL) run?: string;
  @Choice('Only those with this status', STATUSES, OPTIONAL) status?: Status;
}

export class MarkRequest {
  @Choice('What has become of it', STATUSES.slice(1)) status!: Mark['status'];
  @Field("The bank's code for a return, such as R03", returnReason, { type: 'string' }, OPTIONAL)
  reason?: string;
}

export class RunMarkRequest extends MarkRequest {
  @Choice('Only the payments in this file', FILE_KINDS, OPTIONAL) file?: FileKind;
}

export class RunMarkReply {
  @Count('Payments that this request changed') marked!: number;
}

export class ReturnEntryReply {
  @Count('The line of the file on which the entry is') line!: number;
  @Choice('What was done with it', OUTCOMES) outcome!: Outcome;
  @Text('The code of the return or the change, such as R03 or C01', OPTIONAL) code?: string;
  @Money('What the entry says, signed as a payment is') amount!: Decimal;
  @Text('The payment that it is about', OPTIONAL) payment?: string;
  @Name("That payment's member", OPTIONAL) member?: string;
  @Text('For people: what is left to do', OPTIONAL) detail?: string;
}

export class ReturnFileReply {
  @Count('Payments that this file returned') returned!: number;
  @Count('Entries that were not applied, and that somebody must look at') unresolved!: number;
  @NestedList('Every entry of the file', ReturnEntryReply) entries!: ReturnEntryReply[];
}
