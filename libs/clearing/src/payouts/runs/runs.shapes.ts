import { Choice, Count, Money, Names, NestedList, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { FILE_KINDS, type FileKind } from '../files/formats.js';
import { OwedReply, PaymentOrderReply } from '../payments/payments.shapes.js';
import { UNPAID_REASONS, type UnpaidReason } from './run.js';

export class PaymentRunSummaryReply {
  @Text('Runs are numbered from 1') id!: string;
  @Text('The settlement that it follows') settlement!: string;
  @Time('When it started') createdAt!: string;
}

export class UnpaidReply extends OwedReply {
  @Choice('Why it waits for a later run', UNPAID_REASONS) reason!: UnpaidReason;
}

export class BankFileReply {
  @Choice('Which file', FILE_KINDS) kind!: FileKind;
  @Count('Its payments') payments!: number;
  @Money('Their sum to members') credits!: Decimal;
  @Money('Their sum from members') debits!: Decimal;
}

export class PaymentRunReply extends PaymentRunSummaryReply {
  @Names('The settlements whose statements it pays', Infinity) takes!: string[];
  @Count('Settlements before its own that no run had taken') passedOver!: number;
  @NestedList('All for the operator, and its own for a member', PaymentOrderReply)
  payments!: PaymentOrderReply[];
  @NestedList('Likewise, what waits for a later run', UnpaidReply) unpaid!: UnpaidReply[];
  @NestedList('For the operator only', BankFileReply, OPTIONAL) files?: BankFileReply[];
}
