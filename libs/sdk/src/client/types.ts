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

export interface Admission {
  id: string;
  name: string;
  roles: ('home' | 'seller')[];
}

export interface Member extends Admission {
  suspended: boolean;
  loginUrl?: string;
  sites?: string[];
  requestsPerSecond?: number;
  keys: { keyId: string; issuedAt: string; expiresAt?: string }[];
}

/** Here and elsewhere, the secret is absent only from a repeat that is over 24 hours late. */
export interface IssuedKey {
  id: string;
  keyId: string;
  apiKey: string;
}

export interface Tariff {
  sellerFee: Decimal;
  homeFee: Decimal;
  valueClasses: Record<string, Decimal>;
}

export interface ServiceClass {
  currency: string;
  markup: Decimal;
  sessionSeconds: number;
}

export interface NewAccount {
  user: string;
  currency: string;
  prepaid: boolean;
  balanceLimit?: Decimal;
}

export interface Account extends Omit<NewAccount, 'user'> {
  id: string;
  home: string;
  user?: string;
}

export interface AccountBalance extends Account {
  balance: Decimal;
  active: boolean;
  held: Decimal;
  available: Decimal;
}

export interface Payment {
  amount: Decimal;
  reference: string;
}

export interface TopUp extends Payment {
  account: string;
  currency: string;
  balance: Decimal;
}

export interface NewTransfer {
  from: string;
  to: string;
  amount: Decimal;
}

export interface Transfer extends NewTransfer {
  id: string;
  currency: string;
}

export interface BookBalance {
  book: string;
  currency: string;
  debits: Decimal;
  credits: Decimal;
  balance: Decimal;
}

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

export interface NewSession {
  user: string;
  serviceClass: string;
  credit?: Decimal;
  preferences?: Record<string, unknown>;
  confirmAbove?: Decimal;
  maxUses?: number;
  address?: string;
}

export interface SessionToken {
  id: string;
  token: string;
  account: string;
  expiresAt: string;
}

export interface Session {
  id: string;
  account: string;
  serviceClass: string;
  currency: string;
  markup: Decimal;
  status: 'live' | 'ended' | 'expired';
  credit?: Decimal;
  spent: Decimal;
  maxUses?: number;
  uses: number;
  startedAt: string;
  expiresAt: string;
  endedAt?: string;
}

export interface Bill {
  session: string;
  number: number;
  signature: string;
}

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

export interface Charge {
  id: string;
  time: string;
  home: string;
  seller: string;
  resource: string;
  valueClass?: string;
  currency: string;
  wholesale: Decimal;
  retail: Decimal;
  owner?: string;
  document?: string;
  royalty?: Decimal;
  accessedAt?: string;
}

export interface Conditions {
  maxCount?: number;
  maxSeconds?: number;
}

export interface Right {
  charge: string;
  resource: string;
  chargedAt: string;
  count: number;
}

export interface Settlement {
  id: string;
  closedAt: string;
}

type Columns = Record<
  'member' | 'currency' | 'sales' | 'purchases' | 'retail' | 'fees' | 'adjustments' | 'net',
  string
>;

export interface Statement extends Columns {
  carriedIn: Decimal;
  payable: Decimal;
  carriedOut: Decimal;
}

export interface Statements extends Settlement {
  statements: Statement[];
  operator?: Omit<Statement, 'member' | 'sales' | 'purchases' | 'retail'>[];
}

export interface Line extends Columns {
  time: string;
  type: string;
  reference: string;
  counterparty: string;
  account?: string;
  resource?: string;
}

export interface NewCard {
  value: Decimal;
  currency: string;
  expiresAt?: string;
  balanceLimit?: Decimal;
}

export interface IssuedCard extends NewCard {
  id: string;
  key: string;
  account: string;
}

export interface Card extends NewCard {
  id: string;
  account: string;
  status: 'active' | 'blocked' | 'expired' | 'retired';
  issuedAt: string;
}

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

export interface EnrolledTerminal {
  id: string;
  name: string;
  status: 'active' | 'revoked';
  enrolledAt: string;
}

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

export interface Hold {
  id: string;
  status: 'open' | 'captured' | 'released' | 'expired';
  seller: string;
  resource: string;
  currency: string;
  wholesale: Decimal;
  retail: Decimal;
  expiresAt: string;
}

export interface NewVoucher {
  amount: Decimal;
  currency: string;
  expiresAt?: string;
}

export interface Voucher extends NewVoucher {
  id: string;
  status: 'unused' | 'redeemed' | 'cancelled' | 'expired';
}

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

export interface ContentPrice {
  id: string;
  seller: string;
  description?: string;
  access: 'paid' | 'public' | 'redirect';
  price: Decimal;
  currency?: string;
}

export interface Referral {
  content: string;
  seller: string;
  referrer: string;
  count: number;
}

export type BatchItem = NewCharge & { idempotencyKey?: string };

export interface Problem {
  status: number;
  code: string;
  detail: string;
  field?: string;
}
