import type * as Schemas from './generated/schemas.js';
import type { Decimal } from '#sdk/paywall';

export type { Consent, Customer, Decimal, Denial, Grant, Outcome, Visit } from '#sdk/paywall';

export interface Paging {
  cursor?: string;
  limit?: number;
  /** Answer at once, though the latest commands may be missing. */
  stale?: boolean;
}

export interface List<Item> {
  items: Item[];
  next?: string;
}

export type Admission = Schemas.AdmitMember;
export type Member = Schemas.MemberReply;

/** Here and elsewhere, the secret is absent only from a repeat that is over 24 hours late. */
export interface IssuedKey {
  id: string;
  keyId: string;
  apiKey: string;
}

export type Tariff = Schemas.SetTariff;
export type ServiceClass = Schemas.SetServiceClass;
export type NewAccount = Schemas.OpenAccount;
export type Account = Schemas.AccountReply;
export type AccountBalance = Schemas.AccountBalanceReply;
export type Payment = Schemas.TopUpAccount;
export type TopUp = Schemas.TopUpReply;
export type NewTransfer = Schemas.TransferFunds;
export type Transfer = Schemas.TransferReply;
export type BookBalance = Schemas.BalanceReply;

export type TrialBalance = Record<
  | 'currency'
  | 'customers'
  | 'sales'
  | 'purchases'
  | 'retail'
  | 'fees'
  | 'adjustments'
  | 'funding'
  | 'spent'
  | 'metered'
  | 'resources'
  | 'operator'
  | 'transit'
  | 'total',
  string
>;

export type NewSession = Schemas.StartSession;

export interface SessionToken {
  id: string;
  token: string;
  account: string;
  expiresAt: string;
}

export type Session = Schemas.SessionReply;
export type Bill = Schemas.BillRequest;

export interface TokenCredentials {
  token: string;
  address?: string;
}

export type Credentials = TokenCredentials | { bill: Bill };

export type Price = { valueClass: string; price?: never } | { price: Decimal; valueClass?: never };

export type Validation =
  | {
      valid: true;
      user: string;
      home: string;
      serviceClass: string;
      preferences: Record<string, unknown>;
      currency: string;
      /** `null` for no limit. */
      credit: Decimal | null;
      usesLeft?: number;
      expiresAt: string;
      wholesale?: Decimal;
      retail?: Decimal;
      affordable?: boolean;
      confirmationRequired?: boolean;
    }
  | { valid: false; reason: string; loginUrl: string };

export type NewCharge = { resource: string; currency?: string; identifier?: string } & (
  | (TokenCredentials & (Price | { identifier: string }) & { confirmed?: boolean })
  | { bill: Bill; price: Decimal }
);

export type Charge = Schemas.ChargeReply;

export interface Conditions {
  maxCount?: number;
  maxSeconds?: number;
}

export type Right = Schemas.RightReply;
export type Settlement = Schemas.SettlementSummaryReply;

export type Statement = Schemas.StatementReply;
export type Statements = Schemas.SettlementReply;
export type Line = Schemas.LineReply;
export type NewCard = Schemas.CardRequest;

export interface IssuedCard extends NewCard {
  id: string;
  key: string;
  account: string;
}

export type Card = Schemas.CardReply;

export interface CardSessionKeys {
  id: string;
  billKey: string;
  balance: Decimal;
  currency: string;
  expiresAt: string;
}

export interface Enrolment {
  id: string;
  key: string;
}

export type EnrolledTerminal = Schemas.TerminalReply;

export type Destination = { session: string; signature?: string } | { registration: string };

/** What moves from each source. Where absent, the whole balance and every right. */
export interface Portion {
  amount?: Decimal;
  rights?: readonly string[];
}

export interface CardOrder extends Portion {
  bills: readonly Bill[];
  to: Destination;
}

export interface CardTransfer {
  balance: Decimal;
  currency: string;
  transfers: ({ moved: true; id: string; amount: Decimal } | { moved: false; code: string })[];
}

export type Hold = Schemas.HoldReply;
export type NewVoucher = Schemas.IssueVoucher;
export type Voucher = Schemas.VoucherReply;

/** What a seller asks for one thing, and of whom. */
export type Terms = Price &
  Conditions & {
    currency: string;
    /** Only the customers of these homes, and only those of these service classes. */
    homes?: readonly string[];
    serviceClasses?: readonly string[];
    freeForOwnCustomers?: boolean;
  };

type Registration = {
  url: string;
  method?: 'GET' | 'POST';
  prefix?: boolean;
  description?: string;
} & ((Terms & { access?: 'paid'; payee?: string }) | { access: 'public' | 'redirect' });

export type NewContent = Registration & { headers?: Record<string, string> };

export type Content = Registration & { id: string; link: string; headerNames: string[] };

export type CountedContent = Content & { accessCount: number; lastAccessedAt?: string };

export type ContentPrice = Schemas.PriceReply;
export type Referral = Schemas.ReferralReply;

export type BatchItem = NewCharge & { idempotencyKey?: string };

export type Problem = Schemas.SignedProblem;
