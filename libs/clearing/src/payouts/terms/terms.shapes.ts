import {
  type checks,
  Choice,
  Count,
  Currency,
  Field,
  Flag,
  Money,
  OPTIONAL,
  Text,
} from '#api/http';
import type { Decimal } from '#kernel/money';
import * as identifiers from './identifiers.js';

const NAME = { maxLength: 140 };
export const LEAD_DAYS = { min: 1, max: 14, optional: true };

const Identifier = (description: string, check: checks.Check) =>
  Field(description, check, { type: 'string' }, OPTIONAL);

class AccountsRequest {
  @Identifier('For USD: the ABA routing number', identifiers.routingNumber) routingNumber?: string;
  @Identifier('For USD: the account', identifiers.accountNumber) accountNumber?: string;
  @Choice('For USD: `checking` where absent', ['checking', 'savings'], OPTIONAL)
  accountType?: 'checking' | 'savings';
  @Identifier('For EUR: the account', identifiers.iban) iban?: string;
  @Identifier("For EUR: its bank's BIC", identifiers.bic) bic?: string;
}

export class MemberBankRequest extends AccountsRequest {
  @Text("The account's holder. The member's name where absent.", { ...NAME, ...OPTIONAL })
  name?: string;
  @Identifier('For EUR: the direct debit mandate', identifiers.mandateId) mandateId?: string;
  @Identifier('For EUR: when that was signed, as YYYY-MM-DD', identifiers.date)
  mandateDate?: string;
}

export class OperatorBankRequest extends AccountsRequest {
  @Text("The operator's name, as members' banks show it", NAME) name!: string;
  @Identifier('For USD: the company id that the bank gave', identifiers.companyId)
  companyId?: string;
  @Identifier("For USD: the file's origin, if not the routing number", identifiers.immediateOrigin)
  immediateOrigin?: string;
  @Text("For USD: the bank's name, for the file's header", { ...NAME, ...OPTIONAL })
  bankName?: string;
  @Flag('For USD: add an offsetting entry, so that debits equal credits', OPTIONAL)
  balanced?: boolean;
  @Identifier('For EUR: the SEPA creditor identifier', identifiers.creditorId) creditorId?: string;
  @Choice("For EUR: the mandates' scheme. `CORE` where absent.", ['CORE', 'B2B'], OPTIONAL)
  debitScheme?: 'CORE' | 'B2B';
}

export class BankReply {
  @Count('It rises with each change') version!: number;
  @Text("The account's holder") name!: string;
  @Text('Masked', OPTIONAL) routingNumber?: string;
  @Text('Masked', OPTIONAL) accountNumber?: string;
  @Text('`checking` or `savings`', OPTIONAL) accountType?: string;
  @Text('Masked', OPTIONAL) iban?: string;
  @Text('In full', OPTIONAL) bic?: string;
  @Text("A member's", OPTIONAL) mandateId?: string;
  @Text("A member's", OPTIONAL) mandateDate?: string;
  @Text("The operator's, masked", OPTIONAL) companyId?: string;
  @Text("The operator's, masked", OPTIONAL) immediateOrigin?: string;
  @Text("The operator's", OPTIONAL) bankName?: string;
  @Flag("The operator's", OPTIONAL) balanced?: boolean;
  @Text("The operator's", OPTIONAL) creditorId?: string;
  @Text("The operator's", OPTIONAL) debitScheme?: string;
}

export class MinimumRequest {
  @Money('A smaller amount waits for a later run. Zero lifts the minimum.') amount!: Decimal;
}

export class MinimumReply extends MinimumRequest {
  @Currency('The currency') currency!: string;
}

export class ScheduleBody {
  @Flag('Whether a run follows each settlement that is completed from now on')
  afterEachSettlement!: boolean;
  @Count('Banking days from such a run to its payments. 1 where absent.', LEAD_DAYS)
  leadDays?: number;
}
