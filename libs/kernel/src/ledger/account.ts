import {
  type Amount,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
} from '#kernel/money';
import { maySee } from './access.js';
import { customerBook, memberBook } from './books.js';
import type { AlreadyDone, Decision } from './command.js';
import type { Context, Instant } from './context.js';
import { eventType, type LedgerEvent, type NewEvent, postingsOf } from './event.js';
import { heldChangeIn } from './hold.js';
import type { PaymentReference } from './payment-reference.js';
import { fail, type Problem, problem, refusal } from './problem.js';
import { ACCOUNT, type Slice, type StreamView } from './slice.js';

/** One customer's money in one currency at one home. */
export interface AccountTerms {
  readonly account: string;
  readonly home: string;
  /** Stands for the user at this home, in every currency. The name itself is in the vault. */
  readonly customer: string;
  readonly currency: string;
  /** A prepaid account never goes below zero. A postpaid one is limited by each session's credit. */
  readonly prepaid: boolean;
  /** It is no customer's, and only stands behind something else, such as a voucher. */
  readonly internal?: boolean;
  /** No top-up or transfer may take the balance above it. */
  readonly balanceLimit?: Decimal;
  /** It cannot pay until its balance has first reached this. */
  readonly activeFrom?: Decimal;
  /** From then on it is closed, whether or not that has been recorded yet. */
  readonly expiresAt?: string;
}

export interface TopUp {
  readonly account: string;
  readonly amount: Decimal;
  readonly currency: string;
  readonly reference: string;
  readonly balance: Decimal;
  readonly postings: readonly Posting[];
}

export const AccountOpened = eventType<AccountTerms>('AccountOpened');
export const ToppedUp = eventType<TopUp>('ToppedUp');

/** Comes before a top-up whose reference hides a card number. Release 0.1 would not know it again, and stops here. */
export const ReferenceMasked = eventType<{ account: string }>('ReferenceMasked');
/** A closed account neither pays nor takes money. `reason` is a word, such as `blocked`. */
export const AccountClosed = eventType<{ account: string; reason: string }>('AccountClosed');
export const AccountReopened = eventType<{ account: string }>('AccountReopened');

export const EXPIRED = 'expired';

export interface Account extends AccountTerms {
  /** Why it is closed, as recorded. */
  readonly closed?: string;
  readonly balance: Amount;
  /** The part of the balance that is reserved. */
  readonly held: Amount;
}

export const bookOf = ({ home, account }: AccountTerms): string => customerBook(home, account);
export const available = ({ balance, held }: Account): Amount => balance - held;

const OPENED_KEY = 'opened';
const referenceKey = (reference: string): string => `top-up:${reference}`;

export const accountSlice: Slice<Account | null> = {
  category: ACCOUNT,
  name: 'account',
  version: 1,
  initial: null,

  evolve(account, event) {
    if (AccountOpened.is(event)) return { ...event.data, balance: 0n, held: 0n };
    if (!account) throw new Error(`${event.type} comes before ${event.stream} was opened`);
    if (AccountClosed.is(event)) return { ...account, closed: event.data.reason };
    if (AccountReopened.is(event)) return { ...account, closed: undefined };
    const held = heldChangeIn(event);
    if (held) return { ...account, held: account.held + held.amount };
    const moved = movedInto(bookOf(account), event);
    if (moved === 0n) return account;
    const balance = account.balance + moved;
    const waits = account.activeFrom !== undefined && balance < parseDecimal(account.activeFrom);
    return { ...account, balance, activeFrom: waits ? account.activeFrom : undefined };
  },

  keys(event) {
    if (AccountOpened.is(event)) return [OPENED_KEY];
    return ToppedUp.is(event) ? [referenceKey(event.data.reference)] : [];
  },
};

function movedInto(book: string, event: LedgerEvent): Amount {
  let moved = 0n;
  for (const { from, to, amount } of postingsOf(event)) {
    if (to === book) moved += parseDecimal(amount);
    if (from === book) moved -= parseDecimal(amount);
  }
  return moved;
}

/** Another home's account gets this too, so that nobody learns which accounts exist. */
export const accountNotFound = problem('account_not_found', 404, 'There is no such account.');

const accountExists = refusal(
  'account_exists',
  409,
  'This user already has an account in this currency, and it differs in `prepaid` or `balanceLimit`.',
);
export const referenceReused = refusal(
  'reference_reused',
  409,
  'This payment reference already topped up the account by a different amount.',
);
export const balanceLimitExceeded = refusal(
  'balance_limit_exceeded',
  409,
  'The amount would take the balance above its limit, so none of it was moved.',
);
export const insufficientFunds = refusal(
  'insufficient_funds',
  402,
  'The amount exceeds what is available in the account.',
);

/** Ids come from callers, so only a well-formed one ever reaches a store as a stream's name. */
export function accountStream(account: string): string {
  return /^acc_[0-9a-f]{32}$/.test(account) ? `${ACCOUNT}-${account}` : fail(accountNotFound);
}

/** The account, for a query by its home or the operator. */
export function visibleAccount(context: Context, stream: StreamView): Account {
  const account = stream.state(accountSlice);
  return account && maySee(context, account.home) ? account : fail(accountNotFound);
}

/** The account, if it exists and belongs to this home. */
export function accountAt(home: string, stream: StreamView): Account | undefined {
  const account = stream.state(accountSlice);
  return account?.home === home ? account : undefined;
}

export const hasExpired = ({ expiresAt }: AccountTerms, now: Instant): boolean =>
  expiresAt !== undefined && now >= Date.parse(expiresAt);

/** Why the account is closed, if it is. */
export function closedReason(account: Account, now: Instant): string | undefined {
  return account.closed ?? (hasExpired(account, now) ? EXPIRED : undefined);
}

export const accountClosed = (reason: string): Problem =>
  refusal('account_closed', 403, `The account is closed: it is ${reason}.`);

export function closedProblem(account: Account, now: Instant): Problem | undefined {
  const reason = closedReason(account, now);
  return reason === undefined ? undefined : accountClosed(reason);
}

export function inactiveProblem({ activeFrom }: Account): Problem | undefined {
  return activeFrom === undefined
    ? undefined
    : refusal(
        'account_inactive',
        402,
        `The account cannot pay until its balance has reached ${activeFrom}.`,
      );
}

export function hasRoomFor({ balance, balanceLimit }: Account, amount: Amount): boolean {
  return balanceLimit === undefined || balance + amount <= parseDecimal(balanceLimit);
}

/** Why the account cannot pay this amount, if it cannot. */
export function fundsProblem(account: Account, amount: Amount): Problem | undefined {
  return (
    inactiveProblem(account) ??
    (account.prepaid && amount > available(account) ? insufficientFunds : undefined)
  );
}

/** `welcome` follows the opening, and so happens once. */
export function openAccount(
  stream: StreamView,
  terms: AccountTerms,
  welcome?: NewEvent,
): Decision<unknown> {
  const account = stream.state(accountSlice);
  if (!account) return welcome ? [AccountOpened(terms), welcome] : AccountOpened(terms);
  const same = account.prepaid === terms.prepaid && account.balanceLimit === terms.balanceLimit;
  return same ? { alreadyDone: OPENED_KEY } : accountExists;
}

export function topUp(
  stream: StreamView,
  { home, amount, reference }: { home: string; amount: Amount; reference: PaymentReference },
  now: Instant,
): readonly [...NewEvent[], NewEvent<TopUp>] | AlreadyDone | Problem {
  const account = accountAt(home, stream);
  if (!account) return accountNotFound;

  for (const key of [reference.recorded, reference.sent].map(referenceKey)) {
    const earlier = stream.recall(key);
    if (ToppedUp.is(earlier))
      return parseDecimal(earlier.data.amount) === amount ? { alreadyDone: key } : referenceReused;
  }
  const closed = closedProblem(account, now);
  if (closed) return closed;
  if (!hasRoomFor(account, amount)) return balanceLimitExceeded;
  const toppedUp = ToppedUp({
    account: account.account,
    amount: formatDecimal(amount),
    currency: account.currency,
    reference: reference.recorded,
    balance: formatDecimal(account.balance + amount),
    postings: [posting(memberBook(home, 'funding'), bookOf(account), amount, account.currency)],
  });
  return reference.recorded === reference.sent
    ? [toppedUp]
    : [ReferenceMasked({ account: account.account }), toppedUp];
}
