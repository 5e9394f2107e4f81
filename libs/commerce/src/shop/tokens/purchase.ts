import {
  ACCOUNT,
  type Account,
  type AccountTerms,
  asRecorded,
  bookOf,
  type Decision,
  eventType,
  type Instant,
  isProblem,
  memberBook,
  type NewEvent,
  type PaymentReference,
  problem,
  referenceReused,
  refusal,
  type Slice,
  type StreamView,
  topUp,
} from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal, type Posting, posting } from '#kernel/money';
import { cashPrice, type Wanted } from './pricing.js';
import type { Cash, Token } from './token.js';

export const STATUSES = ['pending', 'confirmed', 'rejected'] as const;

export interface Purchase {
  readonly id: string;
  readonly account: string;
  readonly vendor: string;
  readonly currency: string;
  readonly tokens: Decimal;
  readonly cost: Cash;
  readonly reference: string;
  readonly status: (typeof STATUSES)[number];
}

/** Each holds the whole purchase. A confirmation follows the `ToppedUp` that credits it. */
export const PurchasePending = eventType<Purchase>('TokenPurchasePending');
export const PurchaseConfirmed = eventType<Purchase>('TokenPurchaseConfirmed');
export const PurchaseRejected = eventType<Purchase>('TokenPurchaseRejected');

export const TokensGranted = eventType<{
  account: string;
  tokens: Decimal;
  postings: readonly Posting[];
}>('TokensGranted');

export function purchaseIn(event: NewEvent | undefined): Purchase | undefined {
  return PurchasePending.is(event) || PurchaseConfirmed.is(event) || PurchaseRejected.is(event)
    ? event.data
    : undefined;
}

export const purchaseKey = (id: string): string => `token-purchase:${id}`;
/** Unlike that, it stays with one event, so a repeat that is answered by it never changes. */
const stepKey = ({ id, status }: Purchase): string => `token-purchase:${id}:${status}`;

export const purchasesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'token-purchases',
  version: 2,
  initial: null,
  evolve: () => null,
  keys(event) {
    const purchase = purchaseIn(event);
    return purchase ? [purchaseKey(purchase.id), stepKey(purchase)] : [];
  },
};

export const purchaseNotFound = problem('purchase_not_found', 404, 'There is no such purchase.');
const purchaseDecided = ({ status }: Purchase) =>
  refusal('purchase_decided', 409, `The purchase is ${status} already.`);

export function grant(account: AccountTerms, tokens: Decimal): NewEvent {
  const postings = [
    posting(
      memberBook(account.home, 'funding'),
      bookOf(account),
      parseDecimal(tokens),
      account.currency,
    ),
  ];
  return TokensGranted({ account: account.account, tokens, postings });
}

/** `id` derives from the account and the payment's reference, so one payment is one purchase. */
export function buyTokens(
  stream: StreamView,
  { account, token, preferred }: { account: Account; token: Token; preferred: boolean },
  {
    id,
    reference,
    pending,
    ...wanted
  }: Wanted & { id: string; reference: PaymentReference; pending?: boolean },
  now: Instant,
): Decision<Purchase> {
  const price = cashPrice(token, wanted, preferred);
  if (isProblem(price)) return price;
  const tokens = formatDecimal(price.tokens);
  const earlier = purchaseIn(stream.recall(purchaseKey(id)));
  if (earlier && earlier.tokens !== tokens) return referenceReused;
  if (earlier?.status === 'rejected') return purchaseDecided(earlier);
  if (earlier) return { alreadyDone: stepKey(earlier) };

  const cost = { amount: formatDecimal(price.cost), currency: token.price.currency };
  const purchase = {
    id,
    account: account.account,
    vendor: token.vendor,
    currency: token.code,
    tokens,
    cost,
    reference: reference.recorded,
    status: 'pending',
  } as const;
  if (!pending) return confirmed(stream, purchase, now, reference);
  const credit = creditFor(stream, purchase, now, reference);
  return isProblem(credit) ? credit : PurchasePending(purchase);
}

export function decidePurchase(
  stream: StreamView,
  purchase: Purchase,
  status: 'confirmed' | 'rejected',
  now: Instant,
): Decision<Purchase> {
  if (purchase.status === status) return { alreadyDone: stepKey(purchase) };
  if (purchase.status !== 'pending') return purchaseDecided(purchase);
  if (status === 'confirmed') return confirmed(stream, purchase, now);
  return 'alreadyDone' in creditFor(stream, purchase, now)
    ? purchaseDecided({ ...purchase, status: 'confirmed' })
    : PurchaseRejected({ ...purchase, status });
}

/** The credit is an ordinary top-up, so a reference counts once whichever route it comes by. */
function creditFor(
  stream: StreamView,
  purchase: Purchase,
  now: Instant,
  reference = asRecorded(purchase.reference),
) {
  const { vendor, tokens } = purchase;
  return topUp(stream, { home: vendor, amount: parseDecimal(tokens), reference }, now);
}

function confirmed(
  stream: StreamView,
  purchase: Purchase,
  now: Instant,
  reference?: PaymentReference,
): Decision<Purchase> {
  const credit = creditFor(stream, purchase, now, reference);
  if (isProblem(credit)) return credit;
  const confirmation = PurchaseConfirmed({ ...purchase, status: 'confirmed' });
  return 'alreadyDone' in credit ? confirmation : [...credit, confirmation];
}
