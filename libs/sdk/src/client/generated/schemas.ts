// Written by `npm run generate`. Change the routes, and not this file.

export interface AcceptedRange {
  /** The least that is expected */
  min?: string;
  /** The most that is accepted */
  max?: string;
  /** One of `uses` or `mayUse` */
  resource: string;
}

export interface AccountBalanceReply {
  /** The account */
  id: string;
  /** Its home */
  home: string;
  /** The home's own id for the user. Only the home sees it. */
  user?: string;
  /** Its currency */
  currency: string;
  /** Whether it is prepaid */
  prepaid: boolean;
  /** The most that it may hold */
  balanceLimit?: string;
  /** Top-ups less purchases. A postpaid account owes what is below zero. */
  balance: string;
  /** False for an account in tokens that has not yet reached the minimum */
  active: boolean;
  /** The part that is reserved */
  held: string;
  /** The balance less what is held */
  available: string;
}

export interface AccountList {
  /** In a stable order */
  items: AccountReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface AccountReply {
  /** The account */
  id: string;
  /** Its home */
  home: string;
  /** The home's own id for the user. Only the home sees it. */
  user?: string;
  /** Its currency */
  currency: string;
  /** Whether it is prepaid */
  prepaid: boolean;
  /** The most that it may hold */
  balanceLimit?: string;
}

export interface AcquireResource {
  /** What to acquire, with all that it uses */
  resource: string;
  /** The resource of the run that wants it. Where absent, the user does. */
  parent?: string;
  /** In the place of what the user accepted so far */
  accept?: UsersRange;
}

export interface AcquisitionReply {
  /** The run */
  id: string;
  /** Those acquired that run on a license */
  licensed: string[];
  /** Those that may charge */
  metered: string[];
  /** What the whole run holds of the user's money */
  held: string;
  /** The secret of each that has one */
  secrets: Record<string, unknown>;
}

export interface AdmitMember {
  /** Its id, for ever */
  id: string;
  /** The name of the business */
  name: string;
  /** A home registers customers, and a seller sells to them */
  roles: ('home' | 'seller')[];
}

export interface Answer {
  /** By topic */
  content?: Record<string, unknown>;
  /** In the place of the content */
  problem?: SignedProblem;
}

export interface AuctionList {
  /** In a stable order */
  items: AuctionReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface AuctionReply {
  /** The lister's account, in whose token the auction is */
  account: string;
  /** The item. It goes into the log for ever. */
  description: string;
  /** The least for which it sells */
  reserve: string;
  /** When bidding ends */
  closesAt: string;
  /** The auction */
  id: string;
  /** Its token */
  currency: string;
  /** The vendor's share of the winning bid */
  commission: string;
  /** How it stands */
  status: 'open' | 'sold' | 'unsold' | 'cancelled';
  /** The highest bid. Where the item is sold, it has won. */
  leading?: BidReply;
}

export interface AudienceReply {
  /** The first day */
  from: string;
  /** The last day */
  to: string;
  /** The grouping */
  by: ('day' | 'seller' | 'resource' | 'home' | 'serviceClass')[];
  /** Over all rows, with each session and customer once */
  total: Figures;
  /** In the order of the grouping, or of `top` */
  items: AudienceRow[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface AudienceRow {
  /** Charges, redeliveries, and public deliveries and redirects */
  accesses: number;
  /** Those of them for which the seller asked nothing */
  free: number;
  /** Distinct sessions */
  sessions: number;
  /** Distinct customers. To a seller, each of a card's sessions is another. */
  customers: number;
  /** By currency, at wholesale, and net of refunds */
  revenue: Record<string, string>;
  /** For a home, the same at retail */
  retail?: Record<string, string>;
  /** The day */
  day?: string;
  /** The seller */
  seller?: string;
  /** The resource */
  resource?: string;
  /** The home. Anonymous accesses have none. */
  home?: string;
  /** The service class. Nor have they one. */
  serviceClass?: string;
}

export interface AuditReply {
  /** It has failed if it has a finding */
  status: 'running' | 'passed' | 'failed';
  /** When it was asked for */
  startedAt: string;
  /** When it ended */
  finishedAt?: string;
  /** Events examined so far */
  events: number;
  /** Up to 100 of each code. For a member it is always empty. */
  findings: FindingReply[];
  /** Event types that moved money by no rule that this release knows. Each is a finding too. */
  unexplainedTypes?: string[];
}

export interface AuthorizationReply {
  /** The resource whose use is licensed */
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone` */
  grantee: string;
  /** How many runs at once. Where absent, any number. */
  seats?: number;
  /** Its duration */
  days?: number;
  /** Its end, in the place of a duration. With neither, it has none. */
  endsAt?: string;
  /** The seller that may issue one such license */
  vendor: string;
  /** The authorization */
  id: string;
}

export interface AuthorizeVendor {
  /** The resource whose use is licensed */
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone` */
  grantee: string;
  /** How many runs at once. Where absent, any number. */
  seats?: number;
  /** Its duration */
  days?: number;
  /** Its end, in the place of a duration. With neither, it has none. */
  endsAt?: string;
  /** The seller that may issue one such license */
  vendor: string;
}

export interface BalanceList {
  /** In a stable order */
  items: BalanceReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface BalanceReply {
  /** Such as `member:gazette:sales` */
  book: string;
  /** Its currency */
  currency: string;
  /** All that has left the book */
  debits: string;
  /** All that has entered it */
  credits: string;
  /** Credits less debits */
  balance: string;
}

export interface BankFileReply {
  /** Which file */
  kind: 'nacha' | 'pain.001' | 'pain.008';
  /** Its payments */
  payments: number;
  /** Their sum to members */
  credits: string;
  /** Their sum from members */
  debits: string;
}

export interface BankReply {
  /** It rises with each change */
  version: number;
  /** The account's holder */
  name: string;
  /** Masked */
  routingNumber?: string;
  /** Masked */
  accountNumber?: string;
  /** `checking` or `savings` */
  accountType?: string;
  /** Masked */
  iban?: string;
  /** In full */
  bic?: string;
  /** A member's */
  mandateId?: string;
  /** A member's */
  mandateDate?: string;
  /** The operator's, masked */
  companyId?: string;
  /** The operator's, masked */
  immediateOrigin?: string;
  /** The operator's */
  bankName?: string;
  /** The operator's */
  balanced?: boolean;
  /** The operator's */
  creditorId?: string;
  /** The operator's */
  debitScheme?: string;
}

export interface BarList {
  /** In a stable order */
  items: BarReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface BarReply {
  /** The bar */
  id: string;
  /** What is barred */
  resource: string;
  /** The resource or account for which. Only the operator sees an account. */
  grantee?: string;
  /** The home in whose runs */
  home: string;
  /** The run in which it charged too much */
  run: string;
  /** What it charged */
  presented: string;
  /** Since when */
  barredAt: string;
}

export interface BatchItem {
  /** The customer's session token. Give this or `bill`. */
  token?: string;
  /** A card's bill, signed for this very request */
  bill?: BillRequest;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** The seller's name for what it sells */
  resource: string;
  /** A price of the tariff. Give this or `price`. */
  valueClass?: string;
  /** The wholesale price, in the customer's currency */
  price?: string;
  /** The currency that the seller means. Without it, the price is in the customer's, whichever that is. */
  currency?: string;
  /** A document identifier. Its terms override the request's own price and currency. */
  identifier?: string;
  /** The customer has agreed to the retail price */
  confirmed?: boolean;
  /** As the `Idempotency-Key` of a single charge */
  idempotencyKey?: string;
}

export interface BatchReply {
  /** For each item in turn, its charge or its problem */
  items: (ChargeReply | ProblemReply)[];
}

export interface BatchRequest {
  /** The charges */
  items: BatchItem[];
}

export interface BidReply {
  /** The bidder's account */
  account: string;
  /** Above the leading bid. It is held until it is outbid or the auction closes. */
  amount: string;
  /** The bid */
  id: string;
}

export interface BidRequest {
  /** The bidder's account */
  account: string;
  /** Above the leading bid. It is held until it is outbid or the auction closes. */
  amount: string;
}

export interface BillRequest {
  /** The card's session */
  session: string;
  /** Used once in its session, in any order */
  number: number;
  /** HMAC-SHA-256 under the bill key, in hex */
  signature: string;
}

export interface BilledCustomerReply {
  /** The account */
  account: string;
  /** The home's own id for the user. A card has none, and only the home sees it. */
  user?: string;
  /** Its currency */
  currency: string;
  /** Whether it has been paid already, from the balance */
  prepaid: boolean;
  /** The sum of the lines */
  total: string;
  /** Oldest first */
  lines: BilledLineReply[];
}

export interface BilledLineReply {
  /** When it happened */
  time: string;
  /** The type of the event, such as `Charged` or `Refunded` */
  type: string;
  /** The id of the charge, refund, run or order */
  reference: string;
  /** The seller, where there is one */
  seller?: string;
  /** The seller's name */
  sellerName?: string;
  /** What was bought */
  resource?: string;
  /** At retail, and negative for a refund */
  amount: string;
}

export interface BillingReply {
  /** The home */
  home: string;
  /** Each account with a line, in the order of their ids */
  customers: BilledCustomerReply[];
}

export interface BookEntryReply {
  /** When it happened */
  time: string;
  /** The type of the event, such as `Charged` */
  type: string;
  /** The id of the charge or other movement, or a top-up's reference */
  reference: string;
  /** Negative where it left the book */
  amount: string;
}

export interface BookHistoryReply {
  /** The book */
  book: string;
  /** Its currency */
  currency: string;
  /** Events of this very time count */
  asOf: string;
  /** The sum of the items on all pages */
  balance: string;
  /** Newest first */
  items: BookEntryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface Bounds {
  /** The least that is expected */
  min?: string;
  /** The most that is accepted */
  max?: string;
}

export interface BuyTokens {
  /** The customer's account in the token */
  account: string;
  /** How many loose tokens. Give this or `pack`. */
  tokens?: string;
  /** A pack of the token */
  pack?: string;
  /** How many such packs; 1 where absent */
  count?: number;
  /** Names the payment. It credits this account once. */
  reference: string;
  /** The payment has yet to clear, as a check or a purchase order has */
  pending?: boolean;
}

export interface CallerReply {
  /** Absent for the operator */
  member?: CallingMember;
  /** This node's clock */
  time: string;
}

export interface CallingMember {
  /** The member */
  id: string;
  /** Its name */
  name: string;
  /** Its roles */
  roles: ('home' | 'seller')[];
  /** It can only read */
  suspended: boolean;
}

export interface CaptureHold {
  /** The wholesale price to charge; all that is held where absent */
  price?: string;
}

export interface CardAndBalanceList {
  /** In a stable order */
  items: CardAndBalanceReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface CardAndBalanceReply {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
  /** The card */
  id: string;
  /** Its account */
  account: string;
  /** Only an active card works */
  status: 'active' | 'blocked' | 'expired' | 'retired';
  /** When it was issued */
  issuedAt: string;
  /** Its issuer */
  home: string;
  /** What is on it */
  balance: string;
}

export interface CardBalanceReply {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
  /** The card */
  id: string;
  /** Its account */
  account: string;
  /** Only an active card works */
  status: 'active' | 'blocked' | 'expired' | 'retired';
  /** When it was issued */
  issuedAt: string;
  /** What is on it now */
  balance: string;
  /** How many rights of redelivery it holds */
  rights: number;
}

export interface CardBatchRequest {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
  /** How many such cards */
  count: number;
}

export interface CardList {
  /** In a stable order */
  items: CardReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface CardReply {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
  /** The card */
  id: string;
  /** Its account */
  account: string;
  /** Only an active card works */
  status: 'active' | 'blocked' | 'expired' | 'retired';
  /** When it was issued */
  issuedAt: string;
}

export interface CardRequest {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
}

export interface CardSessionReply {
  /** The session */
  id: string;
  /** Signs its bills, in hex. No seller may see it. */
  billKey?: string;
  /** What is on the card */
  balance: string;
  /** Its currency */
  currency: string;
  /** When the session ends by itself */
  expiresAt: string;
}

export interface CardSessionRequest {
  /** The card */
  card: string;
  /** The challenge */
  challenge: string;
  /** HMAC-SHA-256 of the challenge's text under the card's key, in hex */
  response: string;
  /** The session receives a transfer only with its own signature, so no seller can send it one */
  guarded?: boolean;
}

export interface CardTransferReply {
  /** The destination's, just afterwards */
  balance: string;
  /** Its currency */
  currency: string;
  /** For each bill, in order */
  transfers: SourceReply[];
}

export interface CashBody {
  /** The amount */
  amount: string;
  /** Its currency */
  currency: string;
}

export interface CashRate {
  /** The cash for one unit */
  amount: string;
  /** Its currency */
  currency: string;
}

export interface ChallengeCard {
  /** The card */
  card: string;
}

export interface ChallengeReply {
  /** For the card to sign. It works once. */
  challenge: string;
  /** When it stops working */
  expiresAt: string;
}

export interface ChargeInclusionReply {
  /** What is proved */
  facts: Record<string, unknown>;
  /** It hides the facts from other members */
  salt: string;
  /** The leaf's place in its tree */
  index: number;
  /** The RFC 9162 inclusion proof */
  path: string[];
  /** Digests of the event, and of each side's view */
  leaf: string[];
}

export interface ChargeReply {
  /** The charge */
  id: string;
  /** When it was made */
  time: string;
  /** The customer's home */
  home: string;
  /** The seller */
  seller: string;
  /** The seller's name for what it sells */
  resource: string;
  /** The value class, if one gave the price */
  valueClass?: string;
  /** The customer's currency */
  currency: string;
  /** What the home pays the seller, and the owner if there is one */
  wholesale: string;
  /** What the customer pays the home */
  retail: string;
  /** The document's owner, if the charge carried an identifier */
  owner?: string;
  /** The document's DOI or URN */
  document?: string;
  /** The owner's part of the wholesale price */
  royalty?: string;
  /** When it was served, if it was reported afterwards */
  accessedAt?: string;
}

export interface ChargeRequest {
  /** The customer's session token. Give this or `bill`. */
  token?: string;
  /** A card's bill, signed for this very request */
  bill?: BillRequest;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** The seller's name for what it sells */
  resource: string;
  /** A price of the tariff. Give this or `price`. */
  valueClass?: string;
  /** The wholesale price, in the customer's currency */
  price?: string;
  /** The currency that the seller means. Without it, the price is in the customer's, whichever that is. */
  currency?: string;
  /** A document identifier. Its terms override the request's own price and currency. */
  identifier?: string;
  /** The customer has agreed to the retail price */
  confirmed?: boolean;
}

export interface ConfirmationRequest {
  /** The most that the customer agreed to pay */
  retail: string;
  /** When the price was shown. A purchase since then has used the agreement up. */
  at?: string;
}

export interface ContactBody {
  /** The customer's name */
  name?: string;
  /** An e-mail address */
  email?: string;
  /** A telephone number */
  phone?: string;
  /** A postal address */
  address?: string;
}

export interface ContentReply {
  /** The wholesale price. Give this or `valueClass`. */
  price?: string;
  /** A price of the currency's tariff */
  valueClass?: string;
  /** Only for the customers of these homes */
  homes?: string[];
  /** Only for these service classes, of any home that is allowed */
  serviceClasses?: string[];
  /** It costs nothing to customers whose home is the seller */
  freeForOwnCustomers?: boolean;
  /** Free redeliveries of one purchase */
  maxCount?: number;
  /** For how long those are free */
  maxSeconds?: number;
  /** Where the gateway fetches it, or where a redirect leads. No customer of paid content sees it. */
  url: string;
  /** `paid` where absent. The others need no token and no price. */
  access?: 'paid' | 'public' | 'redirect';
  /** `GET` where absent */
  method?: 'GET' | 'POST';
  /** It covers all that is under the URL, whose path must end in a slash */
  prefix?: boolean;
  /** The currency of the price */
  currency?: string;
  /** Shown to customers */
  description?: string;
  /** Another seller, who is paid in the place of this one */
  payee?: string;
  /** The content */
  id: string;
  /** What the seller links to */
  link: string;
  /** The names of its secret headers */
  headerNames: string[];
}

export interface ContentRequest {
  /** The wholesale price. Give this or `valueClass`. */
  price?: string;
  /** A price of the currency's tariff */
  valueClass?: string;
  /** Only for the customers of these homes */
  homes?: string[];
  /** Only for these service classes, of any home that is allowed */
  serviceClasses?: string[];
  /** It costs nothing to customers whose home is the seller */
  freeForOwnCustomers?: boolean;
  /** Free redeliveries of one purchase */
  maxCount?: number;
  /** For how long those are free */
  maxSeconds?: number;
  /** Where the gateway fetches it, or where a redirect leads. No customer of paid content sees it. */
  url: string;
  /** `paid` where absent. The others need no token and no price. */
  access?: 'paid' | 'public' | 'redirect';
  /** `GET` where absent */
  method?: 'GET' | 'POST';
  /** It covers all that is under the URL, whose path must end in a slash */
  prefix?: boolean;
  /** The currency of the price */
  currency?: string;
  /** Shown to customers */
  description?: string;
  /** Another seller, who is paid in the place of this one */
  payee?: string;
  /** Secret headers for the origin. A change that leaves this out keeps them. */
  headers?: Record<string, string>;
}

export interface CountedContentList {
  /** In a stable order */
  items: CountedContentReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface CountedContentReply {
  /** The wholesale price. Give this or `valueClass`. */
  price?: string;
  /** A price of the currency's tariff */
  valueClass?: string;
  /** Only for the customers of these homes */
  homes?: string[];
  /** Only for these service classes, of any home that is allowed */
  serviceClasses?: string[];
  /** It costs nothing to customers whose home is the seller */
  freeForOwnCustomers?: boolean;
  /** Free redeliveries of one purchase */
  maxCount?: number;
  /** For how long those are free */
  maxSeconds?: number;
  /** Where the gateway fetches it, or where a redirect leads. No customer of paid content sees it. */
  url: string;
  /** `paid` where absent. The others need no token and no price. */
  access?: 'paid' | 'public' | 'redirect';
  /** `GET` where absent */
  method?: 'GET' | 'POST';
  /** It covers all that is under the URL, whose path must end in a slash */
  prefix?: boolean;
  /** The currency of the price */
  currency?: string;
  /** Shown to customers */
  description?: string;
  /** Another seller, who is paid in the place of this one */
  payee?: string;
  /** The content */
  id: string;
  /** What the seller links to */
  link: string;
  /** The names of its secret headers */
  headerNames: string[];
  /** Deliveries and redirects, the free ones included */
  accessCount: number;
  /** The latest of them */
  lastAccessedAt?: string;
}

export interface CustomerReply {
  /** A pseudonym, the same as a validation gives */
  user: string;
  /** Its home */
  home: string;
  /** Its service class */
  serviceClass: string;
  /** What it agreed to share */
  preferences: Record<string, unknown>;
}

export interface DecisionRequest {
  /** For the other parties. It is kept in the vault. */
  note?: string;
  /** `upheld` refunds */
  outcome: 'upheld' | 'rejected';
  /** To uphold only a part, at wholesale */
  amount?: string;
}

export interface DeliveryReply {
  /** Whether to serve the content */
  granted: boolean;
  /** The delivery. It is a hold, which lasts two minutes unless it is extended. */
  id?: string;
  /** Where it is granted */
  customer?: CustomerReply;
  /** Why it is not: the code of a problem */
  reason?: string;
  /** The same for people */
  detail?: string;
  /** Where the visitor can log in or add funds */
  loginUrl?: string;
  /** Where to send the visitor, if the document has expired */
  redirectUrl?: string;
  /** This installation, as an x402 network */
  network: string;
  /** The member who is paid */
  payTo: string;
  /** The currency */
  currency: string;
  /** The wholesale price */
  wholesale: string;
  /** What it costs this customer */
  retail?: string;
}

export interface DeliveryRequest {
  /** The wholesale price. Give this or `valueClass`. */
  price?: string;
  /** A price of the currency's tariff */
  valueClass?: string;
  /** Only for the customers of these homes */
  homes?: string[];
  /** Only for these service classes, of any home that is allowed */
  serviceClasses?: string[];
  /** It costs nothing to customers whose home is the seller */
  freeForOwnCustomers?: boolean;
  /** Free redeliveries of one purchase */
  maxCount?: number;
  /** For how long those are free */
  maxSeconds?: number;
  /** The currency of the price */
  currency: string;
  /** What is delivered. What follows a `#` tells variants of one thing apart. */
  resource: string;
  /** A document identifier. Its terms override the request's own price and currency. */
  identifier?: string;
  /** The address that the visitor asked for */
  url: string;
  /** The session token, if the visitor has one */
  token?: string;
  /** Or the x402 `PAYMENT-SIGNATURE` header */
  payment?: string;
  /** The visitor's address */
  address?: string;
  /** Whether the request may pay unasked: always, for a first purchase only, or never */
  consent?: 'any' | 'first' | 'none';
  /** The customer has agreed to a price */
  confirmed?: ConfirmationRequest;
  /** Only check the customer, and hold nothing */
  free?: boolean;
}

export interface DestinationRequest {
  /** The receiving card's live session. Give this or `registration`. */
  session?: string;
  /** Of ["receive", session] under its bill key. A guarded session needs it. */
  signature?: string;
  /** Its registration at a terminal */
  registration?: string;
}

export interface DifferenceReply {
  /** Whose customer bought */
  issuer: 'here' | 'there';
  /** As this house has it, if it does */
  here?: Line;
  /** As the peer has it, if it does */
  there?: Line;
}

export interface DisputeList {
  /** In a stable order */
  items: DisputeReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface DisputeReply {
  /** The dispute */
  id: string;
  /** The charge */
  charge: string;
  /** The home that opened it */
  home: string;
  /** The seller */
  seller: string;
  /** Its currency */
  currency: string;
  /** Why it was opened */
  reason: 'not_delivered' | 'not_authorized' | 'duplicate' | 'wrong_price' | 'defective' | 'other';
  /** What the home wants back, at wholesale */
  amount: string;
  /** What has been refunded since it was opened */
  refunded: string;
  /** How it stands */
  status: 'open' | 'contested' | 'accepted' | 'upheld' | 'rejected' | 'withdrawn';
  /** When it was opened */
  openedAt: string;
  /** Each party's latest note */
  notes: NotesReply;
}

export interface DisputeRequest {
  /** For the other parties. It is kept in the vault. */
  note?: string;
  /** Why; `other` where absent */
  reason?: 'not_delivered' | 'not_authorized' | 'duplicate' | 'wrong_price' | 'defective' | 'other';
  /** At wholesale. Where absent, all that is left. */
  amount?: string;
}

export interface DocumentReply {
  /** A DOI or a URN */
  document: string;
  /** What the owner is paid for each sale */
  royalty: string;
  /** Of the royalty and the commission */
  currency: string;
  /** What the server is paid on top; nothing where absent */
  commission?: string;
  /** From then on no copy is sold */
  expiresAt: string;
  /** Where customers are sent after that */
  redirectUrl: string;
  /** Names these terms in charges and feeds */
  id: string;
  /** The member who is paid the royalty */
  owner: string;
  /** To embed in the document, or to send with a charge */
  identifier: string;
}

export interface DryRunReply {
  /** How many documents a rebuild would change */
  count: number;
  /** The first thousand of them, or fewer where they are large */
  items: DifferenceReply[];
}

export interface EndCardSession {
  /** Of ["end", session] under the bill key */
  signature: string;
}

export interface EndpointList {
  /** In a stable order */
  items: EndpointReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface EndpointReplayReply {
  /** The first event of the span */
  from: string;
  /** Its last */
  to: string;
}

export interface EndpointReply {
  /** The events to send. Where absent, all. */
  types?: (PublicEventType | (string & {}))[];
  /** For your own use. Put nothing secret or personal in it. */
  description?: string;
  /** The endpoint */
  id: string;
  /** Absent only where the vault has lost it */
  url?: string;
  /** When it was registered */
  registeredAt: string;
  /** A paused one keeps its place in the feed */
  status: 'active' | 'paused';
  /** Why it is paused */
  pauseReason?: 'requested' | 'gone' | 'failing';
  /** Deliveries that wait for a further attempt */
  pending: number;
  /** When it last accepted a delivery */
  acceptedAt?: string;
  /** After failures, nothing is sent before this */
  restsUntil?: string;
  /** Until then an earlier secret signs too */
  graceEndsAt?: string;
  /** The span that is being replayed */
  replay?: EndpointReplayReply;
}

export interface EndpointRequest {
  /** The events to send. Where absent, all. */
  types?: (PublicEventType | (string & {}))[];
  /** For your own use. Put nothing secret or personal in it. */
  description?: string;
  /** Where to post them */
  url: string;
}

export interface EnrolSite {
  /** What `farthing site key` prints there */
  key: string;
  /** The operator's name for it */
  name: string;
  /** The member that answers for what is used there */
  home: string;
}

export interface EnrolTerminal {
  /** What the home calls it */
  name: string;
}

export interface EnrolmentReply {
  /** What the home calls it */
  name: string;
  /** The terminal */
  id: string;
  /** Its secret, in hex. A repeat shows it for 24 hours only. */
  key?: string;
}

export interface EntitlementList {
  /** In a stable order */
  items: EntitlementReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface EntitlementReply {
  /** The entitlement */
  id: string;
  /** Whose it is */
  account: string;
  /** The product */
  product: string;
  /** How it is held */
  kind: 'purchase' | 'time' | 'uses' | 'tasks';
  /** Of a purchase */
  copies?: number;
  /** Of a rental for uses or tasks */
  remaining?: number;
  /** Of a rental for a time */
  expiresAt?: string;
  /** It grows with each change */
  serial: number;
  /** The authorization code: a JSON Web Token, signed with Ed25519 */
  code: string;
}

export interface ExtendHold {
  /** It lasts at least this long from now */
  seconds: number;
}

export interface ExtensionReply {
  /** The hold */
  id: string;
  /** When it is released by itself */
  expiresAt: string;
}

export interface FailureReply {
  /** The event's stream */
  stream: string;
  /** Its revision */
  revision: number;
  /** Its type */
  type: string;
  /** What went wrong */
  message: string;
}

export interface FeeTerms {
  /** In the grantor's currency. It is owed whether or not the license is used. */
  amount: string;
  /** `ledger` charges it when the license is accepted, and `outside` only records it */
  paid: 'ledger' | 'outside';
  /** The account that pays through the ledger, where the grantee is a group or anyone */
  account?: string;
}

export interface FeedEventReply {
  /** The event, and the `webhook-id` of its deliveries */
  id: string;
  /** What happened. Later releases add types. */
  type: PublicEventType | (string & {});
  /** When. The feed is in the log's order, which may differ a little. */
  timestamp: string;
  /** The fields of this type that the member sees */
  data: Record<string, unknown>;
}

export interface FeedReply {
  /** Oldest first */
  items: FeedEventReply[];
  /** Keep it, and poll from it. It never lapses. */
  cursor: string;
  /** The same, but only where there are more already */
  next?: string;
}

export interface Figures {
  /** Charges, redeliveries, and public deliveries and redirects */
  accesses: number;
  /** Those of them for which the seller asked nothing */
  free: number;
  /** Distinct sessions */
  sessions: number;
  /** Distinct customers. To a seller, each of a card's sessions is another. */
  customers: number;
  /** By currency, at wholesale, and net of refunds */
  revenue: Record<string, string>;
  /** For a home, the same at retail */
  retail?: Record<string, string>;
}

export interface FindingReply {
  /** Stable, and listed in the manual */
  code:
    | 'line_unreadable'
    | 'file_incomplete'
    | 'digest_mismatch'
    | 'log_unreadable'
    | 'event_malformed'
    | 'hash_mismatch'
    | 'chain_broken'
    | 'duplicate'
    | 'reference_missing'
    | 'postings_mismatch'
    | 'postings_unbalanced'
    | 'type_unexplained'
    | 'amount_mismatch'
    | 'rate_unknown'
    | 'overdrawn'
    | 'limit_exceeded'
    | 'account_closed'
    | 'credit_exceeded'
    | 'hold_exceeded'
    | 'bill_reused'
    | 'refund_exceeds_charge'
    | 'transfer_mismatch'
    | 'transfer_unfinished'
    | 'clearing_mismatch'
    | 'statement_mismatch'
    | 'statement_missing'
    | 'settlement_unfinished'
    | 'seal_missing'
    | 'seal_mismatch'
    | 'seal_chain_broken'
    | 'seal_signature_invalid'
    | 'seal_key_unknown'
    | 'read_model_differs'
    | 'read_models_foreign'
    | 'vault_entry_missing'
    | 'vault_foreign'
    | 'vault_unreadable'
    | 'audit_aborted';
  /** The stream of the event at fault */
  stream?: string;
  /** Its revision */
  revision?: number;
  /** The read model at fault */
  projection?: string;
  /** Its document */
  document?: string;
  /** For people */
  detail: string;
}

export interface FinishDelivery {
  /** `failed` is the seller's doing, and `abandoned` the customer's */
  result: 'complete' | 'failed' | 'abandoned';
  /** How much a customer who left had been sent */
  sentBytes?: number;
  /** The size of the whole content, where that is known */
  totalBytes?: number;
}

export interface FinishRun {
  /** What was used */
  charges?: PresentedCharge[];
}

export interface GranteeCharge {
  /** What a use costs at least */
  min: string;
  /** What it costs at most. Where absent, it has no end. */
  max?: string;
  /** A resource above this one, an account or a group */
  grantee: string;
}

export interface GroupsBody {
  /** Names of the home's own choosing, such as those of sites */
  groups: string[];
}

export interface HealthReply {
  /** `live` or `ready` */
  status: string;
}

export interface HeartbeatReply {
  /** The run */
  id: string;
  /** The length of its lease */
  leaseSeconds: number;
  /** When it dies, unless another heartbeat comes */
  expiresAt: string;
}

export interface HeldRightList {
  /** In a stable order */
  items: HeldRightReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface HeldRightReply {
  /** The charge that gave the right */
  charge: string;
  /** The seller's name for what it sells */
  resource: string;
  /** When it was charged */
  chargedAt: string;
  /** Redeliveries so far */
  count: number;
  /** Who is to redeliver */
  seller: string;
}

export interface HoldList {
  /** In a stable order */
  items: HoldReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface HoldReply {
  /** The hold */
  id: string;
  /** When it is released by itself */
  expiresAt: string;
  /** Only an open one reserves anything */
  status: 'open' | 'captured' | 'released' | 'expired';
  /** Who placed it */
  seller: string;
  /** What it is for */
  resource: string;
  /** The customer's currency */
  currency: string;
  /** The most that can be captured */
  wholesale: string;
  /** What it reserves */
  retail: string;
}

export interface House {
  /** For people */
  name: string;
  /** Where its peers reach it */
  url: string;
  /** As its operator's `GET /v1/house` shows */
  key: string;
  /** Likewise. Its tokens carry it. */
  installation: string;
  /** The house */
  id: string;
  /** It can start no more business. Its ids stay taken. */
  removed: boolean;
  /** Its members */
  members: string[];
}

export interface HouseRequest {
  /** For people */
  name: string;
  /** Where its peers reach it */
  url: string;
  /** As its operator's `GET /v1/house` shows */
  key: string;
  /** Likewise. Its tokens carry it. */
  installation: string;
}

export interface InclusionReply {
  /** What is proved */
  facts: Record<string, unknown>;
  /** It hides the facts from other members */
  salt: string;
  /** The leaf's place in its tree */
  index: number;
  /** The RFC 9162 inclusion proof */
  path: string[];
}

export interface IssueLicense {
  /** The resource whose use is licensed */
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone` */
  grantee: string;
  /** How many runs at once. Where absent, any number. */
  seats?: number;
  /** Its duration */
  days?: number;
  /** Its end, in the place of a duration. With neither, it has none. */
  endsAt?: string;
  /** Its fee */
  fee?: FeeTerms;
}

export interface IssueVoucher {
  /** What it tops up */
  amount: string;
  /** Its currency */
  currency: string;
  /** When it stops working */
  expiresAt?: string;
}

export interface IssuedCardReply {
  /** What is on it at first. It may be zero. */
  value: string;
  /** Its currency */
  currency: string;
  /** When it stops working, and what is left goes to the issuer */
  expiresAt?: string;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
  /** The card */
  id: string;
  /** Its secret, in hex. A repeat shows it for 24 hours only. */
  key?: string;
  /** Its account */
  account: string;
}

export interface IssuedKeyReply {
  /** The member */
  id: string;
  /** Names the key, to rotate or revoke it */
  keyId: string;
  /** The secret. A repeat shows it for 24 hours only. */
  apiKey?: string;
}

export interface IssuedVoucherReply {
  /** What it tops up */
  amount: string;
  /** Its currency */
  currency: string;
  /** When it stops working */
  expiresAt?: string;
  /** The voucher */
  id: string;
  /** Its secret. A repeat shows it for 24 hours only. */
  code?: string;
}

export interface KeyReply {
  /** Names the key */
  keyId: string;
  /** When it was issued */
  issuedAt: string;
  /** When it stops working, after a rotation */
  expiresAt?: string;
}

export interface LicenseReply {
  /** The resource whose use is licensed */
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone` */
  grantee: string;
  /** How many runs at once. Where absent, any number. */
  seats?: number;
  /** Its duration */
  days?: number;
  /** Its end, in the place of a duration. With neither, it has none. */
  endsAt?: string;
  /** Its fee */
  fee?: FeeTerms;
  /** The license */
  id: string;
  /** The grantor's owner */
  owner: string;
  /** The owner, or a vendor whom it authorized */
  issuer: string;
  /** The currency of its fee */
  currency: string;
  /** One with a fee through the ledger is `offered` until that is paid */
  status: 'offered' | 'active' | 'expired' | 'revoked';
  /** Since when it holds */
  startsAt?: string;
}

export interface LicenseUseList {
  /** In a stable order */
  items: LicenseUseReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface LicenseUseReply {
  /** The resource whose use is licensed */
  grantor: string;
  /** A resource, an account, `group:HOME`, `group:HOME:NAME` or `anyone` */
  grantee: string;
  /** How many runs at once. Where absent, any number. */
  seats?: number;
  /** Its duration */
  days?: number;
  /** Its end, in the place of a duration. With neither, it has none. */
  endsAt?: string;
  /** Its fee */
  fee?: FeeTerms;
  /** The license */
  id: string;
  /** The grantor's owner */
  owner: string;
  /** The owner, or a vendor whom it authorized */
  issuer: string;
  /** The currency of its fee */
  currency: string;
  /** One with a fee through the ledger is `offered` until that is paid */
  status: 'offered' | 'active' | 'expired' | 'revoked';
  /** Since when it holds */
  startsAt?: string;
  /** Seats that runs have now. They are not counted where there is any number. */
  seatsInUse: number;
}

export interface Line {
  /** The charge or the refund */
  id: string;
  /** Which of the two */
  kind: 'charge' | 'refund';
  /** When the issuer recorded it */
  time: string;
  /** The customer's home */
  home: string;
  /** The seller */
  seller: string;
  /** Its currency */
  currency: string;
  /** Its amount */
  wholesale: string;
}

export interface LineList {
  /** In a stable order */
  items: LineReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface LineReply {
  /** The member */
  member: string;
  /** The currency */
  currency: string;
  /** What it sold, at wholesale */
  sales: string;
  /** What its customers bought, at wholesale */
  purchases: string;
  /** What it bills its customers for that */
  retail: string;
  /** What it pays the operator, as a seller and as a home */
  fees: string;
  /** Value moved between members in any other way */
  adjustments: string;
  /** Sales less purchases less fees, plus adjustments */
  net: string;
  /** When it happened */
  time: string;
  /** The type of the event, such as `Charged` */
  type: string;
  /** The id of the charge or other movement */
  reference: string;
  /** The member on the other side */
  counterparty: string;
  /** The customer's account. Only its home sees it. */
  account?: string;
  /** What was sold */
  resource?: string;
}

export interface LineRequest {
  /** The product */
  product: string;
  /** One of its offers */
  offer: string;
  /** How many times the offer; 1 where absent */
  quantity?: number;
  /** A rental to extend with an offer of its kind, or to convert with a purchase */
  entitlement?: string;
}

export interface ListItem {
  /** The lister's account, in whose token the auction is */
  account: string;
  /** The item. It goes into the log for ever. */
  description: string;
  /** The least for which it sells */
  reserve: string;
  /** When bidding ends */
  closesAt: string;
}

export interface Listing {
  /** It grows with each change */
  version: number;
  /** In the order of their admission */
  houses: House[];
}

export interface LoggedEventList {
  /** In a stable order */
  items: LoggedEventReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface LoggedEventReply {
  /** Its stream */
  stream: string;
  /** Its place in the stream, from 0 */
  revision: number;
  /** A UUID */
  id: string;
  /** What happened */
  type: string;
  /** The version of the type in which it was written */
  version: number;
  /** When its command arrived */
  time: string;
  /** `operator`, `member:ID`, `anyone` or `system` */
  actor: string;
  /** Shared by the events of one request */
  correlationId: string;
  /** Keyed hashes of the idempotency key and the request */
  request?: Record<string, unknown>;
  /** The hash of the event before it in the stream */
  previousHash: string | null;
  /** The facts */
  data: Record<string, unknown>;
  /** SHA-256, in hex */
  hash: string;
}

export interface LoginUrlBody {
  /** Where the customers of this home log in */
  url: string;
}

export interface MarkPayment {
  /** What has become of it */
  status: 'sent' | 'paid' | 'returned';
  /** The bank's code for a return, such as R03 */
  reason?: string;
}

export interface MarkPaymentRun {
  /** What has become of it */
  status: 'sent' | 'paid' | 'returned';
  /** The bank's code for a return, such as R03 */
  reason?: string;
  /** Only the payments in this file */
  file?: 'nacha' | 'pain.001' | 'pain.008';
}

export interface MemberBankRequest {
  /** For USD: the ABA routing number */
  routingNumber?: string;
  /** For USD: the account */
  accountNumber?: string;
  /** For USD: `checking` where absent */
  accountType?: 'checking' | 'savings';
  /** For EUR: the account */
  iban?: string;
  /** For EUR: its bank's BIC */
  bic?: string;
  /** The account's holder. The member's name where absent. */
  name?: string;
  /** For EUR: the direct debit mandate */
  mandateId?: string;
  /** For EUR: when that was signed, as YYYY-MM-DD */
  mandateDate?: string;
}

export interface MemberList {
  /** In a stable order */
  items: MemberReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface MemberReply {
  /** Its id, for ever */
  id: string;
  /** The name of the business */
  name: string;
  /** A home registers customers, and a seller sells to them */
  roles: ('home' | 'seller')[];
  /** A suspended member can only read, and its customers cannot buy */
  suspended: boolean;
  /** Where its customers log in */
  loginUrl?: string;
  /** Its own sites, as a seller */
  sites?: string[];
  /** Its rate limit, if it has one */
  requestsPerSecond?: number;
  /** Its keys that work */
  keys: KeyReply[];
}

export interface MergeReply {
  /** The site */
  site: string;
  /** The summary's number there */
  number: number;
  /** For `farthing site receipt` */
  receipt: string;
}

export interface MergeSummary {
  /** One line of what `farthing site summary` prints */
  summary: string;
}

export interface MeterUnitList {
  /** In a stable order */
  items: MeterUnitReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface MeterUnitReply {
  /** It applies to all that is cleared from now on */
  rate: CashRate;
  /** The unit */
  code: string;
}

export interface MinimumList {
  /** In a stable order */
  items: MinimumReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface MinimumReply {
  /** A smaller amount waits for a later run. Zero lifts the minimum. */
  amount: string;
  /** The currency */
  currency: string;
}

export interface MinimumRequest {
  /** A smaller amount waits for a later run. Zero lifts the minimum. */
  amount: string;
}

export interface NoteRequest {
  /** For the other parties. It is kept in the vault. */
  note?: string;
}

export interface NotesReply {
  /** The home's */
  home?: string;
  /** The seller's */
  seller?: string;
  /** The operator's */
  operator?: string;
}

export interface OfferBody {
  /** Names the offer within its product */
  id: string;
  /** A permanent purchase, or a rental for a time, uses or tasks */
  kind: 'purchase' | 'time' | 'uses' | 'tasks';
  /** For a rental: its seconds, uses or tasks */
  quantity?: number;
  /** In tokens */
  price: string;
  /** For a purchase: what converting a rental to it costs. Where absent, the price. */
  conversionPrice?: string;
}

export interface OfflineSiteReply {
  /** What `farthing site key` prints there */
  key: string;
  /** The operator's name for it */
  name: string;
  /** The member that answers for what is used there */
  home: string;
  /** For `farthing site join` */
  agencyKey: string;
}

export interface OfflineSiteStatusList {
  /** In a stable order */
  items: OfflineSiteStatusReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface OfflineSiteStatusReply {
  /** What `farthing site key` prints there */
  key: string;
  /** The operator's name for it */
  name: string;
  /** The member that answers for what is used there */
  home: string;
  /** For `farthing site join` */
  agencyKey: string;
  /** How many of its summaries are merged */
  merged: number;
}

export interface OpenAccount {
  /** The home's own id for the user. No seller sees it, and it is not in the log. */
  user: string;
  /** An ISO 4217 code, a meter unit or one of the home's own tokens. A user has one account in each. */
  currency: string;
  /** A prepaid account never goes below zero */
  prepaid: boolean;
  /** No top-up or transfer may take the balance above it */
  balanceLimit?: string;
}

export interface OperatorStatementReply {
  /** The currency */
  currency: string;
  /** The fees that members pay it */
  fees: string;
  /** What clearing metered balances left it */
  adjustments: string;
  /** Fees plus adjustments. With the members' nets, it sums to zero. */
  net: string;
  /** The other side of the members' remainders from the period before */
  carriedIn: string;
  /** What stays in its bank account once every member has paid and been paid */
  payable: string;
  /** The other side of their remainders for the next period */
  carriedOut: string;
}

export interface OrderLineReply {
  /** The product */
  product: string;
  /** The offer */
  offer: string;
  /** What the line does */
  action: 'grant' | 'extension' | 'conversion';
  /** How many */
  quantity: number;
  /** For the whole line */
  price: string;
}

export interface OrderReply {
  /** The order */
  id: string;
  /** When it was placed */
  time: string;
  /** The account */
  account: string;
  /** The token */
  currency: string;
  /** What it cost */
  total: string;
  /** In order */
  lines: OrderLineReply[];
  /** One for each line */
  entitlements: EntitlementReply[];
}

export interface OrderSummaryList {
  /** In a stable order */
  items: OrderSummaryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface OrderSummaryReply {
  /** The order */
  id: string;
  /** When it was placed */
  time: string;
  /** The account */
  account: string;
  /** The token */
  currency: string;
  /** What it cost */
  total: string;
  /** In order */
  lines: OrderLineReply[];
}

export interface OutcomeReply {
  /** What became of the hold */
  status: 'charged' | 'redelivered' | 'released';
  /** The charge that was made or delivered again */
  charge?: string;
}

export interface OwnHouseReply {
  /** By which others know this house */
  key: string;
  /** Its tokens carry it */
  installation: string;
  /** The root, once one is set */
  root?: RootBody;
  /** Its id in the directory, once it is in one */
  id?: string;
  /** The version of its copy of that */
  version?: number;
  /** When it took that copy */
  adoptedAt?: string;
  /** Its members that the copy does not list as its own. They cannot sell to peers. */
  unlisted: string[];
}

export interface PackBody {
  /** Names the pack */
  id: string;
  /** The tokens in it */
  tokens: string;
  /** What it costs, in the currency of the token's price */
  price: string;
}

export interface PaymentList {
  /** In a stable order */
  items: PaymentReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface PaymentOrderReply {
  /** The member */
  member: string;
  /** The currency */
  currency: string;
  /** To the member, or from it where negative */
  amount: string;
  /** The payment's id, which its entry in a bank file carries */
  id: string;
  /** Where absent, the operator pays by other means */
  file?: 'nacha' | 'pain.001' | 'pain.008';
  /** The day on which the bank is to move it */
  date?: string;
  /** The version of the member's bank details */
  bankVersion?: number;
}

export interface PaymentReply {
  /** The member */
  member: string;
  /** The currency */
  currency: string;
  /** To the member, or from it where negative */
  amount: string;
  /** The payment's id, which its entry in a bank file carries */
  id: string;
  /** Where absent, the operator pays by other means */
  file?: 'nacha' | 'pain.001' | 'pain.008';
  /** The day on which the bank is to move it */
  date?: string;
  /** The version of the member's bank details */
  bankVersion?: number;
  /** Its run */
  run: string;
  /** The settlement that the run follows */
  settlement: string;
  /** How far it has come */
  status: 'pending' | 'sent' | 'paid' | 'returned';
  /** The bank's code for a return */
  reason?: string;
  /** When it got its status */
  changedAt: string;
}

export interface PaymentRunReply {
  /** Runs are numbered from 1 */
  id: string;
  /** The settlement that it follows */
  settlement: string;
  /** When it started */
  createdAt: string;
  /** The settlements whose statements it pays */
  takes: string[];
  /** Settlements before its own that no run had taken */
  passedOver: number;
  /** All for the operator, and its own for a member */
  payments: PaymentOrderReply[];
  /** Likewise, what waits for a later run */
  unpaid: UnpaidReply[];
  /** For the operator only */
  files?: BankFileReply[];
}

export interface PaymentRunSummaryList {
  /** In a stable order */
  items: PaymentRunSummaryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface PaymentRunSummaryReply {
  /** Runs are numbered from 1 */
  id: string;
  /** The settlement that it follows */
  settlement: string;
  /** When it started */
  createdAt: string;
}

export interface PlaceHold {
  /** The customer's session token. Give this or `bill`. */
  token?: string;
  /** A card's bill, signed for this very request */
  bill?: BillRequest;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** The seller's name for what it sells */
  resource: string;
  /** A price of the tariff. Give this or `price`. */
  valueClass?: string;
  /** The wholesale price, in the customer's currency */
  price?: string;
  /** The currency that the seller means. Without it, the price is in the customer's, whichever that is. */
  currency?: string;
  /** A document identifier. Its terms override the request's own price and currency. */
  identifier?: string;
  /** The customer has agreed to the retail price */
  confirmed?: boolean;
  /** How long it lasts; 300 where absent */
  seconds?: number;
}

export interface PlaceOrder {
  /** The customer's account in the products' token */
  account: string;
  /** All succeed, or none */
  lines: LineRequest[];
  /** A quote for these lines, whose prices then hold */
  quote?: string;
}

export interface PresentedCharge {
  /** A resource of the run */
  resource: string;
  /** Its whole charge so far */
  amount: string;
  /** What the payer expected. Outside it, the resource gets only its minimum. */
  accept?: Bounds;
  /** One of its payers, a resource or the account. Where absent, each of them. */
  payer?: string;
}

export interface PriceReply {
  /** The content */
  id: string;
  /** Its seller */
  seller: string;
  /** What it is */
  description?: string;
  /** Whether it is sold */
  access: 'paid' | 'public' | 'redirect';
  /** The wholesale price, to which a home adds its markup */
  price: string;
  /** Its currency */
  currency?: string;
}

export interface ProblemReply {
  /** Always `about:blank`: tell problems apart by `code` */
  type: string;
  /** The HTTP status, in words */
  title: string;
  /** The HTTP status */
  status: number;
  /** Stable, and listed in the manual */
  code: string;
  /** For people */
  detail: string;
  /** The part of the request at fault */
  field?: string;
  /** Where to send the customer, for a document that has expired */
  redirectUrl?: string;
}

export interface ProductBody {
  /** What it is called */
  name: string;
  /** One of the vendor's tokens */
  currency: string;
  /** The ways to have it. With none, it is off sale. */
  offers: OfferBody[];
  /** The vendor's own id for it */
  id: string;
  /** For physical goods, how many can be ordered. Where absent, there is no limit. */
  stock?: number;
}

export interface ProductBodyList {
  /** In a stable order */
  items: ProductBody[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ProductSalesList {
  /** In a stable order */
  items: ProductSalesReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ProductSalesReply {
  /** The product */
  product: string;
  /** The offer */
  offer: string;
  /** What was done with it */
  action: 'grant' | 'extension' | 'conversion';
  /** The token */
  currency: string;
  /** How many were sold */
  quantity: number;
  /** For how many tokens */
  tokens: string;
}

export interface ProductTermsRequest {
  /** What it is called */
  name: string;
  /** One of the vendor's tokens */
  currency: string;
  /** The ways to have it. With none, it is off sale. */
  offers: OfferBody[];
}

export interface ProjectionList {
  /** In a stable order */
  items: ProjectionReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ProjectionReply {
  /** A projection, or a workflow */
  name: string;
  /** For a projection, the version that built the copy in use */
  version?: number;
  /** How far it has come in this store's log */
  position: number;
  /** The age of the oldest event that it has not dealt with */
  lagSeconds: number;
  /** The event at which it stopped, or else the first that it has parked */
  failure?: FailureReply;
  /** For a workflow, the events that it failed at, went past and keeps trying */
  parked?: number;
  /** A rebuild under way */
  rebuild?: RebuildReply;
}

export interface ProofReply {
  /** The settlement's seal */
  seal: SealFields;
  /** The charge */
  charge?: ChargeInclusionReply;
  /** The member's statements of that settlement */
  statements: InclusionReply[];
}

export type PublicEventType =
  | 'member.admitted'
  | 'member.suspended'
  | 'member.reinstated'
  | 'member.rate_limit_set'
  | 'key.issued'
  | 'key.retired'
  | 'key.revoked'
  | 'service_class.set'
  | 'account.opened'
  | 'account.topped_up'
  | 'account.closed'
  | 'account.reopened'
  | 'transfer.sent'
  | 'transfer.completed'
  | 'transfer.returned'
  | 'transfer.received'
  | 'document.signed'
  | 'charge.created'
  | 'charge.redelivered'
  | 'charge.refunded'
  | 'session.started'
  | 'session.renewed'
  | 'session.ended'
  | 'statement.issued'
  | 'card.issued'
  | 'card.value_expired'
  | 'terminal.enrolled'
  | 'terminal.revoked'
  | 'voucher.issued'
  | 'voucher.cancelled'
  | 'voucher.redeemed'
  | 'token.defined'
  | 'token.granted'
  | 'token_purchase.pending'
  | 'token_purchase.confirmed'
  | 'token_purchase.rejected'
  | 'product.set'
  | 'product.stock_added'
  | 'order.placed'
  | 'entitlement.used'
  | 'auction.listed'
  | 'auction.bid_accepted'
  | 'auction.closed'
  | 'auction.commission_paid'
  | 'license.issued'
  | 'license.accepted'
  | 'license.revoked'
  | 'run.started'
  | 'run.ended'
  | 'resource.barred'
  | 'balance.cleared'
  | 'dispute.opened'
  | 'dispute.contested'
  | 'dispute.reduced'
  | 'dispute.closed'
  | 'webhook_endpoint.paused'
  | 'payment.ordered'
  | 'payment.deferred'
  | 'payment.sent'
  | 'payment.paid'
  | 'payment.returned';

export interface PublicKeyReply {
  /** The vendor */
  vendor: string;
  /** Ed25519, as PEM. It never changes. */
  publicKey: string;
}

export interface PurchaseList {
  /** In a stable order */
  items: PurchaseReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface PurchaseReply {
  /** The charge */
  id: string;
  /** When it was made */
  time: string;
  /** The customer's home */
  home: string;
  /** The seller */
  seller: string;
  /** The seller's name for what it sells */
  resource: string;
  /** The value class, if one gave the price */
  valueClass?: string;
  /** The customer's currency */
  currency: string;
  /** What the home pays the seller, and the owner if there is one */
  wholesale: string;
  /** What the customer pays the home */
  retail: string;
  /** The document's owner, if the charge carried an identifier */
  owner?: string;
  /** The document's DOI or URN */
  document?: string;
  /** The owner's part of the wholesale price */
  royalty?: string;
  /** When it was served, if it was reported afterwards */
  accessedAt?: string;
  /** The session in which it was bought */
  session: string;
  /** What has been refunded of it, at retail, in any period */
  refunded: string;
}

export interface QuoteOrder {
  /** The customer's account in the products' token */
  account: string;
  /** All succeed, or none */
  lines: LineRequest[];
}

export interface QuoteReply {
  /** The tokens that the order takes */
  required: string;
  /** The tokens that the account can spend */
  available: string;
  /** How many more it needs, to pay and to be active */
  shortfall: string;
  /** Whether the stock is there just now. A quote reserves none. */
  inStock: boolean;
  /** In order */
  lines: OrderLineReply[];
  /** Send it with the order */
  quote: string;
  /** Until when its prices hold */
  expiresAt: string;
}

export interface QuoteTokens {
  /** The customer's account in the token */
  account: string;
  /** How many loose tokens. Give this or `pack`. */
  tokens?: string;
  /** A pack of the token */
  pack?: string;
  /** How many such packs; 1 where absent */
  count?: number;
}

export interface Range {
  /** What a use costs at least */
  min: string;
  /** What it costs at most. Where absent, it has no end. */
  max?: string;
}

export interface RateLimitRequest {
  /** Requests a second on each node, with bursts of as many */
  requestsPerSecond: number;
}

export interface RebuildReply {
  /** The version being built */
  version: number;
  /** How far it has come */
  percent: number;
  /** The event at which it stopped */
  failure?: FailureReply;
}

export interface ReconciliationReply {
  /** The peer */
  peer: string;
  /** Whether both have the same charges and refunds */
  agree: boolean;
  /** How many they have alike */
  matched: number;
  /** How many differ */
  differing: number;
  /** For each direction and currency */
  totals: TotalReply[];
  /** The first 1000 that differ */
  differences: DifferenceReply[];
}

export interface RedeemVoucher {
  /** As the customer typed it. Case, spaces and hyphens do not matter. */
  code: string;
  /** The home's own id for the user, who gets a prepaid account unless there is one */
  user: string;
}

export interface RedeliveryRequest {
  /** The customer's session token. Give this or `bill`. */
  token?: string;
  /** A card's bill, signed for this very request */
  bill?: BillRequest;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** Allow this many redeliveries in all */
  maxCount?: number;
  /** Allow them while the charge is less than this old */
  maxSeconds?: number;
  /** The charge to deliver again */
  charge: string;
}

export interface RedemptionReply {
  /** The user's account */
  account: string;
  /** What was added */
  amount: string;
  /** Its currency */
  currency: string;
  /** The balance just afterwards */
  balance: string;
}

export interface ReferralList {
  /** In a stable order */
  items: ReferralReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ReferralReply {
  /** The content */
  content: string;
  /** Its seller */
  seller: string;
  /** The member who referred */
  referrer: string;
  /** How often */
  count: number;
}

export interface RefundList {
  /** In a stable order */
  items: RefundReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface RefundReply {
  /** The refund */
  id: string;
  /** When it was made */
  time: string;
  /** The charge */
  charge: string;
  /** The customer's home */
  home: string;
  /** The seller */
  seller: string;
  /** What was sold */
  resource: string;
  /** Its currency */
  currency: string;
  /** What the seller gives the home back */
  wholesale: string;
  /** What the home gives the customer back */
  retail: string;
  /** What can still be refunded, at wholesale */
  left: string;
  /** The dispute toward which it counts */
  dispute?: string;
}

export interface RefundRequest {
  /** At wholesale. Where absent, all that is left. */
  amount?: string;
}

export interface RegisterDestination {
  /** An enrolled terminal */
  terminal: string;
  /** Of the destination card, for ["registration", session, number, terminal] */
  bill: BillRequest;
  /** Of the same array, under the terminal's key */
  signature: string;
}

export interface RegisterEndpoint {
  /** The events to send. Where absent, all. */
  types?: (PublicEventType | (string & {}))[];
  /** For your own use. Put nothing secret or personal in it. */
  description?: string;
  /** Where to post them */
  url: string;
}

export interface RegisteredEndpointReply {
  /** The events to send. Where absent, all. */
  types?: (PublicEventType | (string & {}))[];
  /** For your own use. Put nothing secret or personal in it. */
  description?: string;
  /** Where to post them */
  url: string;
  /** The endpoint */
  id: string;
  /** Verifies deliveries. Only a repeat of this request shows it again, for 24 hours. */
  secret?: string;
}

export interface RegistrationReply {
  /** For the sources to sign as their destination */
  id: string;
  /** When it stops working */
  expiresAt: string;
}

export interface RejectionReply {
  /** Its number, from 1, blank lines included */
  line: number;
  /** The code of a problem */
  code: string;
  /** For `invalid_request`, the field at fault */
  field?: string;
}

export interface RenewRun {
  /** What was used */
  charges?: PresentedCharge[];
  /** A new length for the lease */
  leaseSeconds?: number;
}

export interface RenewSession {
  /** A new limit for the whole session, what it has spent included */
  credit?: string;
}

export interface ReportReply {
  /** Lines that this upload charged */
  charged: number;
  /** Lines that were paid for already */
  duplicates: number;
  /** The others, in order */
  rejected: RejectionReply[];
}

export interface ReportRulesShape {
  /** How old a line may be; seven days where absent */
  deadlineSeconds?: number;
  /** Who bears a line that exceeds the customer's credit; the seller where absent */
  excessBorneBy?: 'seller' | 'home';
}

export interface ResourceBalanceList {
  /** In a stable order */
  items: ResourceBalanceReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ResourceBalanceReply {
  /** An ISO 4217 code or a meter unit, the same as that of all it uses */
  currency: string;
  /** The resources that are acquired with it */
  uses?: string[];
  /** Those that a run may acquire beneath it later */
  mayUse?: string[];
  /** The range that it accepts from each */
  accepts?: AcceptedRange[];
  /** Its provisional charge. Where absent, it is not metered. */
  charge?: Range;
  /** In the place of `charge`, for some */
  granteeCharges?: GranteeCharge[];
  /** With no charge, it needs a seat even before its first license is issued */
  licenseOnly?: boolean;
  /** The resource */
  id: string;
  /** The member that is paid for it */
  owner: string;
  /** Whether it holds a secret */
  hasSecret: boolean;
  /** What it has earned less what it has paid, since it was last cleared */
  balance: string;
}

export interface ResourceChange {
  /** An ISO 4217 code or a meter unit, the same as that of all it uses */
  currency: string;
  /** The resources that are acquired with it */
  uses?: string[];
  /** Those that a run may acquire beneath it later */
  mayUse?: string[];
  /** The range that it accepts from each */
  accepts?: AcceptedRange[];
  /** Its provisional charge. Where absent, it is not metered. */
  charge?: Range;
  /** In the place of `charge`, for some */
  granteeCharges?: GranteeCharge[];
  /** With no charge, it needs a seat even before its first license is issued */
  licenseOnly?: boolean;
  /** Shown only to a successful run. Where absent, an earlier one stays. */
  secret?: string;
}

export interface ResourceReply {
  /** An ISO 4217 code or a meter unit, the same as that of all it uses */
  currency: string;
  /** The resources that are acquired with it */
  uses?: string[];
  /** Those that a run may acquire beneath it later */
  mayUse?: string[];
  /** The range that it accepts from each */
  accepts?: AcceptedRange[];
  /** Its provisional charge. Where absent, it is not metered. */
  charge?: Range;
  /** In the place of `charge`, for some */
  granteeCharges?: GranteeCharge[];
  /** With no charge, it needs a seat even before its first license is issued */
  licenseOnly?: boolean;
  /** The resource */
  id: string;
  /** The member that is paid for it */
  owner: string;
  /** Whether it holds a secret */
  hasSecret: boolean;
}

export interface ResourceRequest {
  /** An ISO 4217 code or a meter unit, the same as that of all it uses */
  currency: string;
  /** The resources that are acquired with it */
  uses?: string[];
  /** Those that a run may acquire beneath it later */
  mayUse?: string[];
  /** The range that it accepts from each */
  accepts?: AcceptedRange[];
  /** Its provisional charge. Where absent, it is not metered. */
  charge?: Range;
  /** In the place of `charge`, for some */
  granteeCharges?: GranteeCharge[];
  /** With no charge, it needs a seat even before its first license is issued */
  licenseOnly?: boolean;
  /** Shown only to a successful run. Where absent, an earlier one stays. */
  secret?: string;
  /** Unique in the whole network */
  id: string;
}

export interface Restock {
  /** How many have come in or, below zero, were lost */
  quantity: number;
}

export interface ReturnEntryReply {
  /** The line of the file on which the entry is */
  line: number;
  /** What was done with it */
  outcome: 'returned' | 'already_returned' | 'change_notified' | 'unknown' | 'unsupported';
  /** The code of the return or the change, such as R03 or C01 */
  code?: string;
  /** What the entry says, signed as a payment is */
  amount: string;
  /** The payment that it is about */
  payment?: string;
  /** That payment's member */
  member?: string;
  /** For people: what is left to do */
  detail?: string;
}

export interface ReturnFileReply {
  /** Payments that this file returned */
  returned: number;
  /** Entries that were not applied, and that somebody must look at */
  unresolved: number;
  /** Every entry of the file */
  entries: ReturnEntryReply[];
}

export interface ReturnReply {
  /** Where to send the user, with the token added as `token` */
  url: string;
}

export interface RightList {
  /** In a stable order */
  items: RightReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface RightReply {
  /** The charge that gave the right */
  charge: string;
  /** The seller's name for what it sells */
  resource: string;
  /** When it was charged */
  chargedAt: string;
  /** Redeliveries so far */
  count: number;
}

export interface RightsRequest {
  /** The customer's session token. Give this or `bill`. */
  token?: string;
  /** A card's bill, signed for this very request */
  bill?: BillRequest;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** Allow this many redeliveries in all */
  maxCount?: number;
  /** Allow them while the charge is less than this old */
  maxSeconds?: number;
  /** Only the rights to this resource */
  resource?: string;
}

export interface RingKeyList {
  /** In a stable order */
  items: RingKeyReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface RingKeyReply {
  /** Names a key that the ring has or has had */
  keyId: string;
  /** Its place in this node's ring, from 1. Absent where it has left. */
  place?: number;
  /** Some active or blocked card works only while this key is in the ring */
  neededByCards: boolean;
  /** Some terminal does */
  neededByTerminals: boolean;
}

export interface RootBody {
  /** Where the root is reached */
  url: string;
  /** Its key */
  key: string;
}

export interface RotationRequest {
  /** How long the old key goes on working; 0 where absent */
  graceSeconds?: number;
}

export interface RunChargeReply {
  /** What is paid */
  resource: string;
  /** The resource or the account that pays */
  payer: string;
  /** What was presented */
  presented: string;
  /** What is paid */
  amount: string;
  /** Why. All but `actual` give the minimum. */
  rule: 'actual' | 'minimum' | 'above_maximum' | 'outside_expected' | 'above_limit';
}

export interface RunEndReply {
  /** The run */
  id: string;
  /** How it stands */
  status: 'running' | 'finished' | 'expired';
  /** What the user has paid */
  paid: string;
  /** What each resource got, once the run is over */
  charges: RunChargeReply[];
}

export interface RunList {
  /** In a stable order */
  items: RunReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface RunMarkReply {
  /** Payments that this request changed */
  marked: number;
}

export interface RunReply {
  /** The run */
  id: string;
  /** How it stands */
  status: 'running' | 'finished' | 'expired';
  /** What the user has paid */
  paid: string;
  /** What each resource got, once the run is over */
  charges: RunChargeReply[];
  /** The user's account */
  account: string;
  /** Its root */
  resource: string;
  /** Its currency */
  currency: string;
  /** What it holds of the user's money */
  held: string;
  /** When it started */
  startedAt: string;
  /** The end of its lease */
  expiresAt: string;
  /** When its end was recorded */
  endedAt?: string;
}

export interface RunStartReply {
  /** The run */
  id: string;
  /** Those acquired that run on a license */
  licensed: string[];
  /** Those that may charge */
  metered: string[];
  /** What the whole run holds of the user's money */
  held: string;
  /** The secret of each that has one */
  secrets: Record<string, unknown>;
  /** The length of its lease */
  leaseSeconds: number;
  /** When it dies, unless a heartbeat comes */
  expiresAt: string;
}

export interface ScheduleBody {
  /** Whether a run follows each settlement that is completed from now on */
  afterEachSettlement: boolean;
  /** Banking days from such a run to its payments. 1 where absent. */
  leadDays?: number;
}

export interface ScheduleReply {
  /** How often */
  every: 'day' | 'week' | 'month';
  /** Whose wall clock */
  timeZone: string;
  /** The time of day; 00:00 where absent */
  at?: string;
  /** For every week; monday where absent */
  weekday?: 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday' | 'sunday';
  /** For every month; 1 where absent, and the last in a shorter month */
  day?: number;
  /** When the next settlement is due */
  nextAt: string;
}

export interface ScheduleRequest {
  /** How often */
  every: 'day' | 'week' | 'month';
  /** Whose wall clock */
  timeZone: string;
  /** The time of day; 00:00 where absent */
  at?: string;
  /** For every week; monday where absent */
  weekday?: 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday' | 'sunday';
  /** For every month; 1 where absent, and the last in a shorter month */
  day?: number;
}

export interface SealFields {
  /** The ledger's public name */
  installation: string;
  /** The settlement that it seals */
  settlement: number;
  /** When the period was closed */
  closedAt: string;
  /** The number of the period's events */
  events: number;
  /** Their Merkle root */
  root: string;
  /** The number of statements */
  statements: number;
  /** Their Merkle root */
  statementsRoot: string;
  /** The hash of the seal before it */
  previous: string | null;
  /** The key that signed it */
  keyId: string;
  /** Ed25519, in hex */
  signature: string;
}

export interface SealKeyList {
  /** In a stable order */
  items: SealKeyReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface SealKeyReply {
  /** A seal's `keyId` names it */
  id: string;
  /** Ed25519, as PEM */
  publicKey: string;
}

export interface SealReply {
  /** The ledger's public name */
  installation: string;
  /** The settlement that it seals */
  settlement: number;
  /** When the period was closed */
  closedAt: string;
  /** The number of the period's events */
  events: number;
  /** Their Merkle root */
  root: string;
  /** The number of statements */
  statements: number;
  /** Their Merkle root */
  statementsRoot: string;
  /** The hash of the seal before it */
  previous: string | null;
  /** The key that signed it */
  keyId: string;
  /** Ed25519, in hex */
  signature: string;
  /** The next seal's `previous`. Keep it, and compare it with other members'. */
  hash: string;
}

export interface SecretRotationReply {
  /** Verifies deliveries. Only a repeat of this request shows it again, for 24 hours. */
  secret?: string;
  /** From then on no earlier secret signs */
  graceEndsAt: string;
}

export interface SecretRotationRequest {
  /** For how long earlier secrets sign too; a day where absent */
  graceSeconds?: number;
}

export interface ServiceClassList {
  /** In a stable order */
  items: ServiceClassReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface ServiceClassReply {
  /** The currency of its sessions. It cannot be changed. */
  currency: string;
  /** Retail is wholesale times this */
  markup: string;
  /** How long a session lasts */
  sessionSeconds: number;
  /** The name of the service class */
  name: string;
}

export interface SessionList {
  /** In a stable order */
  items: SessionReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface SessionReply {
  /** The session */
  id: string;
  /** Its account */
  account: string;
  /** Its service class */
  serviceClass: string;
  /** Its currency */
  currency: string;
  /** Its markup */
  markup: string;
  /** `ended` is on request */
  status: 'live' | 'ended' | 'expired';
  /** Its limit */
  credit?: string;
  /** Its charges, at retail */
  spent: string;
  /** Its limit on uses */
  maxUses?: number;
  /** Its charges and redeliveries */
  uses: number;
  /** When it started */
  startedAt: string;
  /** When its time is or was up */
  expiresAt: string;
  /** When it ended */
  endedAt?: string;
}

export interface SetGroups {
  /** Names of the home's own choosing, such as those of sites */
  groups: string[];
}

export interface SetLoginUrl {
  /** Where the customers of this home log in */
  url: string;
}

export interface SetMeterUnit {
  /** It applies to all that is cleared from now on */
  rate: CashRate;
}

export interface SetOperatorBank {
  /** For USD: the ABA routing number */
  routingNumber?: string;
  /** For USD: the account */
  accountNumber?: string;
  /** For USD: `checking` where absent */
  accountType?: 'checking' | 'savings';
  /** For EUR: the account */
  iban?: string;
  /** For EUR: its bank's BIC */
  bic?: string;
  /** The operator's name, as members' banks show it */
  name: string;
  /** For USD: the company id that the bank gave */
  companyId?: string;
  /** For USD: the file's origin, if not the routing number */
  immediateOrigin?: string;
  /** For USD: the bank's name, for the file's header */
  bankName?: string;
  /** For USD: add an offsetting entry, so that debits equal credits */
  balanced?: boolean;
  /** For EUR: the SEPA creditor identifier */
  creditorId?: string;
  /** For EUR: the mandates' scheme. `CORE` where absent. */
  debitScheme?: 'CORE' | 'B2B';
}

export interface SetPaymentSchedule {
  /** Whether a run follows each settlement that is completed from now on */
  afterEachSettlement: boolean;
  /** Banking days from such a run to its payments. 1 where absent. */
  leadDays?: number;
}

export interface SetReportRules {
  /** How old a line may be; seven days where absent */
  deadlineSeconds?: number;
  /** Who bears a line that exceeds the customer's credit; the seller where absent */
  excessBorneBy?: 'seller' | 'home';
}

export interface SetServiceClass {
  /** The currency of its sessions. It cannot be changed. */
  currency: string;
  /** Retail is wholesale times this */
  markup: string;
  /** How long a session lasts */
  sessionSeconds: number;
}

export interface SetSites {
  /** Such as https://news.example, with no path */
  origins: string[];
}

export interface SetStanding {
  /** The customer gets the token's preferred discount */
  preferred: boolean;
}

export interface SetTariff {
  /** The share of the wholesale price that the seller pays the operator */
  sellerFee: string;
  /** The share of the wholesale price that the home pays the operator */
  homeFee: string;
  /** Wholesale prices by name */
  valueClasses: Record<string, string>;
}

export interface SettlementReply {
  /** Settlements are numbered from 1 */
  id: string;
  /** When its period was closed */
  closedAt: string;
  /** All for the operator, and its own for a member */
  statements: StatementReply[];
  /** For the operator only */
  operator?: OperatorStatementReply[];
}

export interface SettlementSummaryList {
  /** In a stable order */
  items: SettlementSummaryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface SettlementSummaryReply {
  /** Settlements are numbered from 1 */
  id: string;
  /** When its period was closed */
  closedAt: string;
}

export interface ShopCustomerReply {
  /** The customer gets the token's preferred discount */
  preferred: boolean;
  /** Absent where none was given, or it was erased */
  contact?: ContactBody;
}

export interface SignDocument {
  /** A DOI or a URN */
  document: string;
  /** What the owner is paid for each sale */
  royalty: string;
  /** Of the royalty and the commission */
  currency: string;
  /** What the server is paid on top; nothing where absent */
  commission?: string;
  /** From then on no copy is sold */
  expiresAt: string;
  /** Where customers are sent after that */
  redirectUrl: string;
}

export interface SignedDirectory {
  /** The directory */
  directory: Listing;
  /** The root's key */
  root: string;
  /** The root's signature */
  signature: string;
}

export interface SignedProblem {
  /** As in any problem */
  code: string;
  /** Likewise */
  status: number;
  /** Likewise */
  detail: string;
  /** Likewise */
  field?: string;
}

export interface SitesBody {
  /** Such as https://news.example, with no path */
  origins: string[];
}

export interface SourceReply {
  /** False only where something else reached the source or the destination at the same moment */
  moved: boolean;
  /** The transfer */
  id?: string;
  /** What it moved */
  amount?: string;
  /** Why it did not move: the code of a problem */
  code?: string;
}

export interface StartPaymentRun {
  /** Also pay every earlier settlement that no run has taken */
  includeEarlier?: boolean;
  /** Banking days from today to the payments. 1 where absent. */
  leadDays?: number;
}

export interface StartRun {
  /** The root of the graph */
  resource: string;
  /** The user's account */
  account: string;
  /** What the user accepts */
  accept: UsersRange;
  /** The run dies after so long with no heartbeat; 300 where absent */
  leaseSeconds?: number;
}

export interface StartSession {
  /** The home's own id for the user. No seller sees it, and it is not in the log. */
  user: string;
  /** It gives the currency, the markup and the length */
  serviceClass: string;
  /** What the session may spend at retail; no limit where absent */
  credit?: string;
  /** What the user agreed to share with sellers */
  preferences?: Record<string, unknown>;
  /** The retail price above which the user must confirm */
  confirmAbove?: string;
  /** A limit on charges, redeliveries and open holds together */
  maxUses?: number;
  /** The one client address from which the token works */
  address?: string;
}

export interface StatementReply {
  /** The member */
  member: string;
  /** The currency */
  currency: string;
  /** What it sold, at wholesale */
  sales: string;
  /** What its customers bought, at wholesale */
  purchases: string;
  /** What it bills its customers for that */
  retail: string;
  /** What it pays the operator, as a seller and as a home */
  fees: string;
  /** Value moved between members in any other way */
  adjustments: string;
  /** Sales less purchases less fees, plus adjustments */
  net: string;
  /** The remainder from the period before */
  carriedIn: string;
  /** Owed to the member, or by it where negative, in whole minor units */
  payable: string;
  /** The remainder for the next period */
  carriedOut: string;
}

export interface StepReply {
  /** When it happened */
  time: string;
  /** The type of the event */
  type: string;
  /** For people */
  summary: string;
  /** Those of its facts that the caller may see */
  data: Record<string, unknown>;
}

export interface StockReply {
  /** How many could be ordered just afterwards */
  stock: number;
}

export interface StoryReply {
  /** The charge */
  charge: ChargeReply;
  /** In the log's order, with the latest 100 of each kind */
  steps: StepReply[];
}

export interface TariffList {
  /** In a stable order */
  items: TariffReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface TariffReply {
  /** The share of the wholesale price that the seller pays the operator */
  sellerFee: string;
  /** The share of the wholesale price that the home pays the operator */
  homeFee: string;
  /** Wholesale prices by name */
  valueClasses: Record<string, string>;
  /** The currency of the tariff */
  currency: string;
}

export interface TerminalList {
  /** In a stable order */
  items: TerminalReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface TerminalReply {
  /** What the home calls it */
  name: string;
  /** The terminal */
  id: string;
  /** A revoked one registers no card */
  status: 'active' | 'revoked';
  /** When it was enrolled */
  enrolledAt: string;
}

export interface TokenBody {
  /** The cash price of one token */
  price: CashBody;
  /** A new account cannot pay until it has held this many */
  minimumPurchase?: string;
  /** Given to each new account, which is then active */
  signUpGrant?: string;
  /** Denominations with prices of their own */
  packs?: PackBody[];
  /** The highest step that a purchase reaches applies */
  volumeDiscounts?: VolumeDiscountBody[];
  /** Comes off for preferred customers, after any other discount */
  preferredDiscount?: string;
  /** The vendor's share of a winning bid */
  auctionCommission?: string;
  /** Unique in the network whatever its case, and no ISO 4217 code */
  code: string;
}

export interface TokenPurchaseList {
  /** In a stable order */
  items: TokenPurchaseReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface TokenPurchaseReply {
  /** The tokens bought */
  tokens: string;
  /** What the vendor is to collect for them */
  cost: CashBody;
  /** The purchase */
  id: string;
  /** The account */
  account: string;
  /** The token */
  currency: string;
  /** The payment */
  reference: string;
  /** Only a confirmed one is credited */
  status: 'pending' | 'confirmed' | 'rejected';
}

export interface TokenQuoteReply {
  /** The tokens bought */
  tokens: string;
  /** What the vendor is to collect for them */
  cost: CashBody;
}

export interface TokenReply {
  /** The session */
  id: string;
  /** For the user to show sellers. A repeat shows it for 24 hours only. */
  token?: string;
  /** The user's account */
  account: string;
  /** When the session ends, unless it is renewed */
  expiresAt: string;
}

export interface TokenReportReply {
  /** The token */
  code: string;
  /** Bought and granted */
  issued: string;
  /** On orders and commissions */
  spent: string;
  /** In customers' accounts, held or not, and on the way between them */
  outstanding: string;
}

export interface TokenSummaryList {
  /** In a stable order */
  items: TokenSummaryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface TokenSummaryReply {
  /** The token */
  code: string;
  /** Its vendor */
  vendor: string;
  /** What one costs */
  price: string;
  /** The currency of that */
  priceCurrency: string;
  /** Bought and granted */
  issued: string;
  /** On orders and commissions */
  spent: string;
  /** In customers' accounts, and on the way between them */
  outstanding: string;
}

export interface TokenTermsRequest {
  /** The cash price of one token */
  price: CashBody;
  /** A new account cannot pay until it has held this many */
  minimumPurchase?: string;
  /** Given to each new account, which is then active */
  signUpGrant?: string;
  /** Denominations with prices of their own */
  packs?: PackBody[];
  /** The highest step that a purchase reaches applies */
  volumeDiscounts?: VolumeDiscountBody[];
  /** Comes off for preferred customers, after any other discount */
  preferredDiscount?: string;
  /** The vendor's share of a winning bid */
  auctionCommission?: string;
}

export interface TopUpAccount {
  /** What the home received */
  amount: string;
  /** Names the payment. It tops up this account once, however often it is sent. */
  reference: string;
}

export interface TopUpReply {
  /** What the home received */
  amount: string;
  /** Names the payment. It tops up this account once, however often it is sent. */
  reference: string;
  /** The account */
  account: string;
  /** Its currency */
  currency: string;
  /** The balance just after this top-up */
  balance: string;
}

export interface TopUpRequest {
  /** What the home received */
  amount: string;
  /** Names the payment. It tops up this account once, however often it is sent. */
  reference: string;
}

export interface TotalReply {
  /** Whose customers bought */
  issuer: 'here' | 'there';
  /** The currency */
  currency: string;
  /** Charges less refunds, in this house's books */
  here: string;
  /** The same in the peer's */
  there: string;
}

export interface TransferBetweenCards {
  /** One from each source card */
  bills: BillRequest[];
  /** The receiving card */
  to: DestinationRequest;
  /** From each source; its whole balance where absent */
  amount?: string;
  /** The charges whose rights move; all where absent */
  rights?: string[];
}

export interface TransferFunds {
  /** An account of the caller's */
  from: string;
  /** An account in the same currency, at any home */
  to: string;
  /** At most what is available in the first */
  amount: string;
}

export interface TransferReply {
  /** An account of the caller's */
  from: string;
  /** An account in the same currency, at any home */
  to: string;
  /** At most what is available in the first */
  amount: string;
  /** The transfer */
  id: string;
  /** Its currency */
  currency: string;
}

export interface TrialBalanceList {
  /** In a stable order */
  items: TrialBalanceReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface TrialBalanceReply {
  /** The currency */
  currency: string;
  /** All customers' books */
  customers: string;
  /** All sales books */
  sales: string;
  /** All purchases books */
  purchases: string;
  /** All retail books */
  retail: string;
  /** All members' fees books */
  fees: string;
  /** All adjustments books */
  adjustments: string;
  /** All funding books */
  funding: string;
  /** What has been spent of tokens or meter units */
  spent: string;
  /** What homes owe for runs, until it is cleared */
  metered: string;
  /** All resources' books */
  resources: string;
  /** The operator's books */
  operator: string;
  /** Transfers and clearings that are under way */
  transit: string;
  /** The sum of the others, which is zero */
  total: string;
}

export interface UnpaidReply {
  /** The member */
  member: string;
  /** The currency */
  currency: string;
  /** To the member, or from it where negative */
  amount: string;
  /** Why it waits for a later run */
  reason:
    | 'no_operator_bank'
    | 'no_bank_details'
    | 'bank_details_lost'
    | 'below_minimum'
    | 'too_many_files'
    | 'too_large';
}

export interface UseEntitlement {
  /** How many uses or tasks */
  quantity: number;
}

export interface UsersRange {
  /** The least that the run is expected to cost */
  min?: string;
  /** The most that the user pays for the whole run. With 0, no meter is allowed. */
  max: string;
}

export interface ValidationReply {
  /** Whether the token can be used now */
  valid: boolean;
  /** A pseudonym: stable for this seller, and different for every other */
  user?: string;
  /** The customer's home */
  home?: string;
  /** The customer's service class */
  serviceClass?: string;
  /** What the user agreed to share */
  preferences?: Record<string, unknown>;
  /** The customer's currency */
  currency?: string;
  /** What is left to spend at retail; null for no limit */
  credit?: string | null;
  /** Where the session limits its uses */
  usesLeft?: number;
  /** When the session ends */
  expiresAt?: string;
  /** The price asked about */
  wholesale?: string;
  /** What it costs this customer */
  retail?: string;
  /** Whether the credit covers it */
  affordable?: boolean;
  /** Whether a charge needs `confirmed` */
  confirmationRequired?: boolean;
  /** Why the token is not valid: the code that a charge would get */
  reason?: string;
  /** Where to send a customer whose token is not valid */
  loginUrl?: string;
}

export interface ValidationRequest {
  /** Whatever the customer showed as a token, or '' for nothing */
  token: string;
  /** The customer's address. A session that is bound to one needs it. */
  address?: string;
  /** Ask for the retail price of this value class */
  valueClass?: string;
  /** Or of this wholesale price */
  price?: string;
  /** A document identifier. Its terms override the request's own price and currency. */
  identifier?: string;
  /** The page to which a login should bring the customer back */
  returnUrl?: string;
}

export interface VolumeDiscountBody {
  /** For a purchase of at least this many loose tokens */
  from: string;
  /** The share that comes off */
  discount: string;
}

export interface VoucherReply {
  /** What it tops up */
  amount: string;
  /** Its currency */
  currency: string;
  /** When it stops working */
  expiresAt?: string;
  /** The voucher */
  id: string;
  /** Only an unused one works */
  status: 'unused' | 'redeemed' | 'cancelled' | 'expired';
}

export interface WebhookAttemptReply {
  /** When the request began */
  time: string;
  /** The HTTP status of the reply */
  status?: number;
  /** Why there was no reply */
  error?: 'timeout' | 'failed' | 'forbidden' | 'unavailable';
}

export interface WebhookDeliveryList {
  /** In a stable order */
  items: WebhookDeliveryReply[];
  /** Where there are more, the `cursor` for them */
  next?: string;
}

export interface WebhookDeliveryReply {
  /** The event, and so the `webhook-id` */
  event: string;
  /** The event's type */
  type: string;
  /** Only a replay sends a `failed` one again */
  status: 'pending' | 'delivered' | 'failed';
  /** The last 20, oldest first */
  attempts: WebhookAttemptReply[];
  /** For a pending one, unless the endpoint is paused */
  nextAttemptAt?: string;
}

export interface WebhookReplayRequest {
  /** One event of the feed, of any type. Give this, or `from` and `to`. */
  event?: string;
  /** The first event of a span, of which the endpoint's types are sent */
  from?: string;
  /** Its last event */
  to?: string;
}

export interface ListMembersParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetMemberParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetTariffParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListServiceClassesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetCallerParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListTariffsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListAccountsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this user's accounts */
  user?: string;
}

export interface GetAccountParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListBalancesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this member's books and its customers' */
  member?: string;
}

export interface GetTrialBalanceParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListBooksParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Whose kind of book */
  owner: 'member' | 'customer' | 'resource' | 'operator' | 'transit';
  /** Only this member's, its customers' or its resources' */
  member?: string;
}

export interface GetChargeParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListRightsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListHeldRightsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Those that this account holds. For its home and the operator. */
  account?: string;
  /** Otherwise those against this seller. The operator must say. */
  seller?: string;
  /** Only those redelivered fewer times than this */
  maxCount?: number;
  /** Only those whose charge is younger than this */
  maxSeconds?: number;
}

export interface GetHoldParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListHoldsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListSessionsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this account's sessions */
  account?: string;
}

export interface GetSessionParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListLinesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Whose lines. The operator must say. */
  member?: string;
}

export interface GetLinesFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose lines. The operator must say. */
  member?: string;
}

export interface ListPurchasesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** A settlement's id, or `all`. Where absent, the purchases since the last one. */
  period?: string;
}

export interface GetScheduleParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListSettlementsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetSettlementParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetStatementsFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListCardsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetCardParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListTerminalsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListRingKeysParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListCardBalancesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this home's */
  member?: string;
}

export interface GetVoucherParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetLoginPageParameters {
  /** The page to come back to */
  returnUrl?: string;
  /** A token, from the home at which the visitor has just logged in */
  token?: string;
  /** Show the homes even to a visitor who is logged in */
  choose?: boolean;
}

export interface CheckReturnUrlParameters {
  /** The `returnUrl` that the home's login page was given */
  returnUrl: string;
}

export interface SearchContentsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only those with all of these words in their URL or description */
  q?: string;
}

export interface GetContentParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetPriceParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListReferralsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** One of the caller's contents. Where absent, the referrals that the caller made. */
  content?: string;
}

export interface ListAuctionsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only these */
  status?: 'open' | 'sold' | 'unsold' | 'cancelled';
}

export interface GetAuctionParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetCustomerParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListOrdersParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this account's */
  account?: string;
}

export interface ListEntitlementsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this account's */
  account?: string;
}

export interface GetEntitlementParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetPublicKeyParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListProductsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetProductParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListProductSalesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListTokensParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetTokenParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListTokenPurchasesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only these */
  status?: 'pending' | 'confirmed' | 'rejected';
}

export interface GetTokenReportParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListBarsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListResourcesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetResourceParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListMeterUnitsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetGroupsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListLicensesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** The caller's part in them; `owner` where absent */
  as?: 'owner' | 'issuer' | 'holder';
}

export interface GetLicenseParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListOfflineSitesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface ListRunsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this account's */
  account?: string;
  /** Only those that stand so */
  status?: 'running' | 'finished' | 'expired';
}

export interface GetRunParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListRefundsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetDisputeParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListDisputesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only those that stand so */
  status?: 'open' | 'contested' | 'accepted' | 'upheld' | 'rejected' | 'withdrawn';
}

export interface GetReportRulesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetBillingParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose customers. The operator must say. */
  member?: string;
  /** Only this account */
  account?: string;
}

export interface GetBillingFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose customers. The operator must say. */
  member?: string;
  /** Only this account */
  account?: string;
}

export interface GetDigestParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose customers. The operator must say. */
  member?: string;
  /** Only this account */
  account?: string;
  /** Whose day; UTC where absent */
  timeZone?: string;
}

export interface GetDigestFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose customers. The operator must say. */
  member?: string;
  /** Only this account */
  account?: string;
  /** Whose day; UTC where absent */
  timeZone?: string;
}

export interface GetAudienceParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The first day, in UTC; 29 days before `to` where absent */
  from?: string;
  /** The last day; today where absent */
  to?: string;
  /** What tells rows apart, separated by commas; `day` where absent */
  by?: string;
  /** A member's part; `seller` where it is one */
  as?: 'seller' | 'home';
  /** Only accesses to this seller */
  seller?: string;
  /** Only to this resource */
  resource?: string;
  /** Only by this home's customers */
  home?: string;
  /** Only in service classes of this name */
  serviceClass?: string;
  /** Only so many rows, with the most accesses first */
  top?: number;
  /** Ranks `top` by revenue in this currency instead */
  rankIn?: string;
  /** The `next` of the page before */
  cursor?: string;
  /** Rows on a page; 100 where absent */
  limit?: number;
}

export interface GetAudienceFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The first day, in UTC; 29 days before `to` where absent */
  from?: string;
  /** The last day; today where absent */
  to?: string;
  /** What tells rows apart, separated by commas; `day` where absent */
  by?: string;
  /** A member's part; `seller` where it is one */
  as?: 'seller' | 'home';
  /** Only accesses to this seller */
  seller?: string;
  /** Only to this resource */
  resource?: string;
  /** Only by this home's customers */
  home?: string;
  /** Only in service classes of this name */
  serviceClass?: string;
  /** Only so many rows, with the most accesses first */
  top?: number;
  /** Ranks `top` by revenue in this currency instead */
  rankIn?: string;
}

export interface GetOwnHouseParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetDirectoryParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ReconcileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Only what its issuer recorded from this time on */
  from?: string;
  /** And before this one */
  to?: string;
}

export interface ListDeliveriesParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only those that stand so */
  status?: 'pending' | 'delivered' | 'failed';
}

export interface GetDeliveryParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListEndpointsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetEndpointParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ReadFeedParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose feed. Only the operator must say. */
  member?: string;
  /** An earlier page's `cursor`, or the id of any event of this feed */
  cursor?: string;
  /** Events on a page; 100 where absent */
  limit?: number;
  /** Only events of these types, separated by commas */
  type?: string;
}

export interface GetFeedEventParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose feed. Only the operator must say. */
  member?: string;
}

export interface GetPaymentRunFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetSettlementFileParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListPaymentRunsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only those that follow this settlement */
  settlement?: string;
}

export interface GetPaymentRunParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListPaymentsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only this member's */
  member?: string;
  /** Only this run's */
  run?: string;
  /** Only those with this status */
  status?: 'pending' | 'sent' | 'paid' | 'returned';
}

export interface GetPaymentParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetOperatorBankParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetMemberBankParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetPaymentScheduleParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListMinimumPayoutsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
}

export interface GetLatestAuditParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListLoggedEventsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** Only those of this stream */
  stream?: string;
  /** Only those of this type, such as `Charged` */
  type?: string;
}

export interface GetBookHistoryParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** The `next` of the page before */
  cursor?: string;
  /** Items on a page; 100 where absent */
  limit?: number;
  /** A currency, a token or a meter unit */
  currency: string;
  /** Now, where absent */
  asOf?: string;
}

export interface ListSealKeysParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetSealParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface GetStatementProofParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose statements. The operator must say. */
  member?: string;
}

export interface GetChargeProofParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
  /** Whose view. Where absent, the first of these that the caller may see. */
  role?: 'seller' | 'home' | 'owner';
}

export interface GetChargeStoryParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}

export interface ListProjectionsParameters {
  /** Answer at once, though the latest commands may be missing */
  stale?: boolean;
}
