import type { Decimal } from './types.js';

export type FileKind = 'nacha' | 'pain.001' | 'pain.008';

interface AchAccount {
  routingNumber: string;
  accountNumber: string;
  accountType?: 'checking' | 'savings';
}

interface SepaAccount {
  iban: string;
  bic: string;
}

interface Mandate extends SepaAccount {
  mandateId: string;
  /** YYYY-MM-DD. */
  mandateDate: string;
}

interface AchOriginator extends AchAccount {
  companyId: string;
  immediateOrigin?: string;
  bankName?: string;
  /** Adds an offsetting entry to each NACHA file. */
  balanced?: boolean;
}

interface SepaCreditor extends SepaAccount {
  creditorId: string;
  debitScheme?: 'CORE' | 'B2B';
}

type EitherOrBoth<One, Other> = One | Other | (One & Other);

export type MemberBank = { name?: string } & EitherOrBoth<AchAccount, Mandate>;
export type OperatorBank = { name: string } & EitherOrBoth<AchOriginator, SepaCreditor>;

/** Its numbers show only their last digits. */
type Masked<Fields> = Partial<Fields> & { version: number; name: string };
export type MaskedMemberBank = Masked<AchAccount & Mandate>;
export type MaskedOperatorBank = Masked<AchOriginator & SepaCreditor>;

export interface Minimum {
  currency: string;
  amount: Decimal;
}

export interface Schedule {
  afterEachSettlement: boolean;
  leadDays?: number;
}

interface Owed {
  member: string;
  currency: string;
  /** To the member, or from it where negative. */
  amount: Decimal;
}

export interface PaymentOrder extends Owed {
  id: string;
  /** Where absent, the operator pays by other means. */
  file?: FileKind;
  date?: string;
  bankVersion?: number;
}

export interface Unpaid extends Owed {
  reason:
    | 'no_bank_details'
    | 'bank_details_lost'
    | 'no_operator_bank'
    | 'too_many_files'
    | 'below_minimum'
    | 'too_large';
}

export interface RunSummary {
  id: string;
  settlement: string;
  createdAt: string;
}

export interface Run extends RunSummary {
  takes: string[];
  passedOver: number;
  payments: PaymentOrder[];
  unpaid: Unpaid[];
  /** For the operator only. */
  files?: { kind: FileKind; payments: number; credits: Decimal; debits: Decimal }[];
}

export interface Mark {
  status: 'sent' | 'paid' | 'returned';
  /** The bank's code for a return. */
  reason?: string;
}

export interface Payment extends PaymentOrder {
  run: string;
  settlement: string;
  status: 'pending' | Mark['status'];
  reason?: string;
  changedAt: string;
}

export interface ReturnReport {
  returned: number;
  unresolved: number;
  entries: {
    line: number;
    outcome: 'returned' | 'already_returned' | 'change_notified' | 'unknown' | 'unsupported';
    code?: string;
    amount: Decimal;
    payment?: string;
    member?: string;
    detail?: string;
  }[];
}
