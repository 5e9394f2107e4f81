import {
  PaymentDeferred,
  PaymentOrdered,
  PaymentPaid,
  PaymentReturned,
  PaymentSent,
} from '#clearing/payouts';
import { PeerRedeliveryBooked, PeerRefundBooked, PeerSaleBooked } from '#clearing/peers';
import { STATEMENT_AMOUNTS, StatementIssued } from '#clearing/settlement';
import {
  BalanceCleared,
  LicenseAccepted,
  LicenseIssued,
  LicenseRevoked,
  ResourceBarred,
  RunEnded,
  RunStarted,
} from '#commerce/licensing';
import {
  AuctionClosed,
  AuctionListed,
  BidAccepted,
  CommissionPaid,
  EntitlementUsed,
  OrderPlaced,
  ProductSet,
  PurchaseConfirmed,
  PurchasePending,
  PurchaseRejected,
  StockAdded,
  TokenDefined,
  TokensGranted,
} from '#commerce/shop';
import {
  AccountClosed,
  AccountOpened,
  AccountReopened,
  type EventType,
  ToppedUp,
  TransferCompleted,
  TransferReceived,
  TransferReturned,
  TransferSent,
} from '#kernel/ledger';
import { CardIssued, CardValueExpired, TerminalEnrolled, TerminalRevoked } from '#payments/cards';
import { Charged, DocumentSigned, Redelivered, Refunded } from '#payments/charges';
import {
  ApiKeyIssued,
  ApiKeyRetired,
  ApiKeyRevoked,
  MemberAdmitted,
  MemberReinstated,
  MemberSuspended,
  RateLimitSet,
  ServiceClassSet,
} from '#payments/members';
import { DisputeClosed, DisputeContested, DisputeOpened, DisputeReduced } from '#payments/refunds';
import { SessionEnded, SessionRenewed, SessionStarted } from '#payments/sessions';
import { VoucherCancelled, VoucherIssued } from '#payments/vouchers';
import { EndpointPaused } from '../endpoints/endpoint.js';
import { on, pick, type Publication } from './publication.js';

/** Raise it when a row changes, or a new one is for events that a log may hold already. */
export const PUBLIC_EVENTS_VERSION = 1;

const inAccount = <Data extends object>(type: EventType<Data>) => on(type).within(AccountOpened);

/** The parts that continue a transfer carry only rights, and an internal account is nobody's. */
const isOrdinary = ({ internal, continues }: { internal?: boolean; continues?: string }) =>
  !internal && continues === undefined;

/** The account at the other end is left out, since it may be another home's. */
const TRANSFER = ['id', 'account', 'amount', 'currency'] as const;
const SALE = ['id', 'home', 'seller', 'resource', 'valueClass', 'currency', 'wholesale'] as const;
const DOCUMENT = ['owner', 'document', 'royalty'] as const;
const NO_DOCUMENT = { owner: undefined, document: undefined, royalty: undefined };
const REFUND = [
  'id',
  'charge',
  'home',
  'seller',
  'currency',
  'wholesale',
  'left',
  'dispute',
] as const;
const DISPUTE = [
  'id',
  'charge',
  'home',
  'seller',
  'currency',
  'reason',
  'amount',
  'refunded',
  'status',
] as const;
const LICENSE = [
  'id',
  'grantor',
  'grantee',
  'seats',
  'status',
  'startsAt',
  'endsAt',
  'fee',
] as const;
const PAYMENT = ['id', 'currency', 'amount'] as const;
const TOKEN_PURCHASE = ['id', 'account', 'currency', 'tokens', 'cost', 'reference'] as const;
const ENTITLEMENT = ['id', 'product', 'kind', 'copies', 'remaining', 'expiresAt'] as const;

/**
 * All that members are told. A row names an event of the log, its public type and, for each fact
 * that names a member, the facts which that member sees.
 *
 * A `seller` sees nothing that two sales to one customer or card would share, other than the home:
 * no account, session, bill or balance. A `vendor` is its customers' home.
 */
// prettier-ignore
export const PUBLIC_EVENTS: readonly Publication[] = [
  on(MemberAdmitted).publish('member.admitted', { member: ['member', 'name', 'roles'] }),
  on(MemberSuspended).publish('member.suspended', { member: ['member'] }),
  on(MemberReinstated).publish('member.reinstated', { member: ['member'] }),
  on(RateLimitSet).publish('member.rate_limit_set', { member: ['member', 'requestsPerSecond'] }),
  on(ApiKeyIssued).publish('key.issued', { member: ['keyId'] }),
  on(ApiKeyRetired).publish('key.retired', { member: ['keyId', 'expiresAt'] }),
  on(ApiKeyRevoked).publish('key.revoked', { member: ['keyId'] }),
  on(ServiceClassSet).publish('service_class.set', {
    home: ['name', 'currency', 'markup', 'sessionSeconds'],
  }),

  on(AccountOpened).where(({ internal }) => !internal).publish('account.opened', {
    home: ['account', 'currency', 'prepaid', 'balanceLimit', 'expiresAt'],
  }),
  inAccount(ToppedUp).publish('account.topped_up', {
    home: ['account', 'amount', 'currency', 'reference', 'balance'],
  }),
  inAccount(AccountClosed).publish('account.closed', { home: ['account', 'reason'] }),
  inAccount(AccountReopened).publish('account.reopened', { home: ['account'] }),

  inAccount(TransferSent).where(isOrdinary).publish('transfer.sent', { home: TRANSFER }),
  inAccount(TransferCompleted).where(isOrdinary).publish('transfer.completed', { home: TRANSFER }),
  inAccount(TransferReturned).where(isOrdinary).publish('transfer.returned', { home: TRANSFER }),
  inAccount(TransferReceived).where(isOrdinary).publish('transfer.received', {
    home: [...TRANSFER, 'fromHome', 'balance'],
  }),

  on(SessionStarted).publish('session.started', {
    home: ['id', 'account', 'serviceClass', 'currency', 'markup', 'credit', 'maxUses', 'expiresAt'],
  }),
  inAccount(SessionRenewed).publish('session.renewed', {
    home: ['id', 'account', 'credit', 'expiresAt'],
  }),
  inAccount(SessionEnded).publish('session.ended', { home: ['id', 'account', 'reason', 'endedAt'] }),

  on(Charged).publish('charge.created', {
    home: [...SALE, 'account', 'session', 'serviceClass', 'retail', 'homeFee', ...DOCUMENT, 'accessedAt', 'borneByHome'],
    seller: [...SALE, 'sellerFee', ...DOCUMENT, 'accessedAt'],
    owner: [...SALE, 'ownerFee', ...DOCUMENT, 'signed', 'accessedAt'],
  }),
  on(DocumentSigned).publish('document.signed', {
    owner: ['id', 'document', 'currency', 'royalty', 'commission', 'expiresAt', 'redirectUrl'],
  }),
  inAccount(Redelivered).publish('charge.redelivered', {
    home: ['charge', 'count', 'seller', 'account', 'session'],
    // Not even the home: a right can move to another issuer's card, and that would show it.
    seller: ['charge', 'count'],
  }),

  on(Refunded).publish('charge.refunded', {
    home: [...REFUND, 'account', 'retail', 'homeFee', ...DOCUMENT],
    seller: [...REFUND, 'sellerFee', ...DOCUMENT],
    owner: [...REFUND, 'ownerFee', ...DOCUMENT],
  }),
  // To a seller, a sale to a peer's customer is like any other.
  on(PeerSaleBooked).adding(() => ({ valueClass: undefined, accessedAt: undefined, ...NO_DOCUMENT })).publish('charge.created', { seller: [...SALE, 'sellerFee', ...DOCUMENT, 'accessedAt'] }),
  on(PeerRedeliveryBooked).publish('charge.redelivered', { seller: ['charge', 'count'] }),
  on(PeerRefundBooked).adding(() => ({ dispute: undefined, ...NO_DOCUMENT })).publish('charge.refunded', { seller: [...REFUND, 'sellerFee', ...DOCUMENT] }),
  on(DisputeOpened).publish('dispute.opened', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeContested).publish('dispute.contested', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeReduced).publish('dispute.reduced', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeClosed).publish('dispute.closed', { home: DISPUTE, seller: DISPUTE }),

  on(CardIssued).publish('card.issued', {
    home: ['id', 'account', 'currency', 'value', 'balanceLimit', 'expiresAt'],
  }),
  inAccount(CardValueExpired).publish('card.value_expired', {
    home: ['account', 'amount', 'currency'],
  }),
  on(TerminalEnrolled).publish('terminal.enrolled', { home: ['id', 'name'] }),
  on(TerminalRevoked).within(TerminalEnrolled).publish('terminal.revoked', { home: ['id'] }),

  on(VoucherIssued).publish('voucher.issued', { home: ['id', 'amount', 'currency', 'expiresAt'] }),
  inAccount(VoucherCancelled).publish('voucher.cancelled', { home: ['id'] }),
  // A voucher is the customer of its internal account, and is redeemed once its transfer has arrived.
  inAccount(TransferCompleted)
    .where(({ customer }) => customer.startsWith('vch_'))
    .adding(({ id, customer, to }) => ({ id: customer, transfer: id, account: to }))
    .publish('voucher.redeemed', { home: ['id', 'transfer', 'account', 'amount', 'currency'] }),

  on(TokenDefined).publish('token.defined', { vendor: ['code', 'price'] }),
  inAccount(TokensGranted).publish('token.granted', { home: ['account', 'currency', 'tokens'] }),
  on(PurchasePending).publish('token_purchase.pending', { vendor: TOKEN_PURCHASE }),
  on(PurchaseConfirmed).publish('token_purchase.confirmed', { vendor: TOKEN_PURCHASE }),
  on(PurchaseRejected).publish('token_purchase.rejected', { vendor: TOKEN_PURCHASE }),
  on(ProductSet).publish('product.set', { vendor: ['id', 'name', 'currency'] }),
  on(StockAdded).publish('product.stock_added', { vendor: ['product', 'quantity', 'stock'] }),
  on(OrderPlaced)
    .adding(({ lines, entitlements }) => ({
      lines: lines.map((line) => pick(line, ['product', 'offer', 'action', 'quantity', 'price'])),
      entitlements: entitlements.map((entitlement) => pick(entitlement, ENTITLEMENT)),
    }))
    .publish('order.placed', {
      vendor: ['id', 'account', 'currency', 'total', 'lines', 'entitlements'],
    }),
  on(EntitlementUsed).adding(({ entitlement }) => entitlement).publish('entitlement.used', {
    vendor: ['id', 'account', 'product', 'quantity', 'remaining'],
  }),
  on(AuctionListed).publish('auction.listed', {
    vendor: ['id', 'account', 'description', 'currency', 'reserve', 'closesAt'],
  }),
  on(BidAccepted)
    .within(AuctionListed)
    .adding(({ bid, outbids }) => ({ ...bid, outbidAccount: outbids?.account }))
    .publish('auction.bid_accepted', {
      vendor: ['id', 'auction', 'account', 'amount', 'currency', 'outbidAccount'],
    }),
  on(AuctionClosed).within(AuctionListed).publish('auction.closed', { vendor: ['id', 'status'] }),
  inAccount(CommissionPaid).publish('auction.commission_paid', {
    home: ['auction', 'account', 'amount', 'currency'],
  }),

  on(LicenseIssued).publish('license.issued', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(LicenseAccepted).publish('license.accepted', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(LicenseRevoked).publish('license.revoked', { owner: LICENSE, issuer: LICENSE, holder: LICENSE }),
  on(RunStarted).publish('run.started', { home: ['id', 'account', 'resource', 'currency', 'held', 'licensed', 'metered'] }),
  on(RunEnded).publish('run.ended', { home: ['id', 'account', 'resource', 'currency', 'status', 'paid'] }),
  on(ResourceBarred).publish('resource.barred', { owner: ['id', 'resource', 'home', 'presented'], home: ['id', 'resource', 'grantee', 'run', 'presented'] }),
  on(BalanceCleared).publish('balance.cleared', { member: ['resource', 'currency', 'balance'] }),

  on(StatementIssued)
    .adding(({ settlement }) => ({ settlement: String(settlement) }))
    .publish('statement.issued', { member: ['settlement', 'currency', ...STATEMENT_AMOUNTS] }),

  on(PaymentOrdered).adding(({ transfer }) => ({ date: transfer?.date })).publish('payment.ordered', { member: [...PAYMENT, 'date'] }),
  on(PaymentDeferred).publish('payment.deferred', { member: ['currency', 'amount', 'reason'] }),
  on(PaymentSent).publish('payment.sent', { member: PAYMENT }),
  on(PaymentPaid).publish('payment.paid', { member: PAYMENT }),
  on(PaymentReturned).publish('payment.returned', { member: [...PAYMENT, 'reason'] }),

  on(EndpointPaused).publish('webhook_endpoint.paused', { member: ['endpoint', 'reason'] }),
];

export const PUBLIC_TYPES: readonly string[] = [...new Set(PUBLIC_EVENTS.map(({ type }) => type))];
