import type * as Schemas from './generated/schemas.js';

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

export type Minimum = Schemas.MinimumReply;
export type Schedule = Schemas.ScheduleBody;

export type PaymentOrder = Schemas.PaymentOrderReply;
export type Unpaid = Schemas.UnpaidReply;
export type RunSummary = Schemas.PaymentRunSummaryReply;
export type Run = Schemas.PaymentRunReply;
export type Mark = Schemas.MarkPayment;
export type Payment = Schemas.PaymentReply;
export type ReturnReport = Schemas.ReturnFileReply;
