import {
  type Amount,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
  reversed,
} from '#kernel/money';
import {
  type Account,
  accountClosed,
  AccountOpened,
  accountSlice,
  type AccountTerms,
  available,
  balanceLimitExceeded,
  bookOf,
  closedReason,
  EXPIRED,
  fundsProblem,
  hasExpired,
  hasRoomFor,
} from './account.js';
import { IN_TRANSIT, memberBook } from './books.js';
import type { Decision } from './command.js';
import type { Instant } from './context.js';
import { eventType, type LedgerEvent, type NewEvent } from './event.js';
import { type Problem, problem, refusal } from './problem.js';
import { ACCOUNT, type Slice, type StreamView, withEntry, withoutEntry } from './slice.js';

/**
 * Only one stream can be written at a time, so value moves in two steps. The source sends it into
 * transit. The destination then records one final outcome, and the source records that it has heard.
 */

export interface Transfer {
  readonly id: string;
  /** The transfer that this one continues, because its cargo did not fit into one event. */
  readonly continues?: string;
  readonly from: string;
  readonly fromHome: string;
  readonly to: string;
  readonly currency: string;
  readonly amount: Decimal;
  /** It took all that was available. */
  readonly emptied?: boolean;
  /** What a feature sends along. It arrives, or comes back, with the money. */
  readonly cargo?: object;
  /** The account to open, if the destination does not exist when the transfer arrives. */
  readonly opens?: AccountTerms;
}

export interface Sending extends Transfer {
  readonly postings: readonly Posting[];
}

export interface Receipt extends Sending {
  /** The destination's, just afterwards. */
  readonly balance: Decimal;
}

export interface Rejection {
  readonly id: string;
  readonly reason: keyof typeof REJECTIONS;
}

export const TransferSent = eventType<Sending>('TransferSent');
export const TransferReceived = eventType<Receipt>('TransferReceived');
export const TransferRefused = eventType<Rejection>('TransferRefused');
export const TransferCompleted = eventType<Omit<Transfer, 'cargo'>>('TransferCompleted');
export const TransferReturned = eventType<Sending>('TransferReturned');

export const TRANSFER_EVENTS = [
  TransferSent,
  TransferReceived,
  TransferRefused,
  TransferCompleted,
  TransferReturned,
];

const MAX_OPEN_TRANSFERS = 1000;

export const currencyMismatch = problem(
  'currency_mismatch',
  422,
  'The two accounts are in different currencies.',
  'to',
);
const tooManyTransfers = problem(
  'overloaded',
  503,
  'The account has too many transfers under way. Send the request again.',
);

export const REJECTIONS = {
  closed: refusal('destination_closed', 409, 'The destination is closed, so nothing was moved.'),
  full: balanceLimitExceeded,
};

const outcomeKey = (transfer: string): string => `outcome:${transfer}`;
const sentKey = (transfer: string): string => `sent:${transfer}`;

/** The transfers that this account has sent and not heard back of, each with the one that it is part of. */
export const transfersSlice: Slice<ReadonlyMap<string, string>> = {
  category: ACCOUNT,
  name: 'transfers',
  version: 1,
  initial: new Map(),

  evolve(open, event) {
    if (TransferSent.is(event))
      return withEntry(open, event.data.id, event.data.continues ?? event.data.id);
    const heard = TransferCompleted.is(event) || TransferReturned.is(event);
    return heard ? withoutEntry(open, event.data.id) : open;
  },

  keys(event) {
    if (TransferSent.is(event)) return [sentKey(event.data.id)];
    return TransferReceived.is(event) || TransferRefused.is(event)
      ? [outcomeKey(event.data.id)]
      : [];
  },
};

export function sentTransfer(stream: StreamView, id: string): Sending | undefined {
  const event = stream.recall(sentKey(id));
  return TransferSent.is(event) ? event.data : undefined;
}

export interface Order extends Pick<Transfer, 'id' | 'continues' | 'to' | 'cargo'> {
  readonly amount: Amount;
}

/** The event of a first step, with no guard. */
export function sending(
  source: Account,
  { id, continues, to, amount, cargo }: Order,
): NewEvent<Sending> {
  const { account: from, home: fromHome, currency } = source;
  const postings = [posting(bookOf(source), IN_TRANSIT, amount, currency)];
  return TransferSent({
    id,
    continues,
    from,
    fromHome,
    to,
    currency,
    amount: formatDecimal(amount),
    emptied: (amount > 0n && amount === available(source)) || undefined,
    cargo,
    postings,
  });
}

/**
 * Only money that is there can move: credit cannot. A closed account can still be emptied by its
 * home, but what an expired one holds is the home's already.
 */
export function sendingProblem(
  stream: StreamView,
  source: Account,
  amount: Amount,
  now: Instant,
): Problem | undefined {
  if (hasExpired(source, now)) return accountClosed(EXPIRED);
  const short = fundsProblem({ ...source, prepaid: true }, amount);
  if (short) return short;
  return stream.state(transfersSlice).size >= MAX_OPEN_TRANSFERS ? tooManyTransfers : undefined;
}

/** Why the destination would refuse this amount, if it would. */
export function rejectionOf(
  destination: Account,
  amount: Amount,
  now: Instant,
): Rejection['reason'] | undefined {
  if (closedReason(destination, now) !== undefined) return 'closed';
  // A return can leave a balance above its limit, and cargo alone takes no room.
  return amount === 0n || hasRoomFor(destination, amount) ? undefined : 'full';
}

/** The second step. However often it is asked for, a transfer has one outcome. */
export function receive(
  stream: StreamView,
  sent: Sending,
  now: Instant,
): Decision<Receipt | Rejection> {
  const { id, fromHome, currency } = sent;
  if (stream.recall(outcomeKey(id))) return { alreadyDone: outcomeKey(id) };
  const existing = stream.state(accountSlice);
  const destination = existing ?? (sent.opens && { ...sent.opens, balance: 0n, held: 0n });
  if (destination?.currency !== currency)
    throw new Error(`Transfer ${id} was sent to no account in ${currency}`);

  const amount = parseDecimal(sent.amount);
  const reason = rejectionOf(destination, amount, now);
  if (reason) return TransferRefused({ id, reason });

  const postings = [posting(IN_TRANSIT, bookOf(destination), amount, currency)];
  if (destination.home !== fromHome) {
    // The first home holds the cash, and the second now answers for it. This one event posts all
    // that they owe each other, so no settlement can cut it in half.
    postings.push(
      posting(
        memberBook(fromHome, 'adjustments'),
        memberBook(destination.home, 'adjustments'),
        amount,
        currency,
      ),
      posting(
        memberBook(destination.home, 'funding'),
        memberBook(fromHome, 'funding'),
        amount,
        currency,
      ),
    );
  }
  const receipt = TransferReceived({
    ...sent,
    balance: formatDecimal(destination.balance + amount),
    postings,
  });
  return !existing && sent.opens ? [AccountOpened(sent.opens), receipt] : receipt;
}

/** Records the outcome on the source account. A return has no guard: it is never refused. */
export function hear(stream: StreamView, sent: Sending, outcome: LedgerEvent): NewEvent[] {
  if (!stream.state(transfersSlice).has(sent.id)) return [];
  const { cargo, postings, ...transfer } = sent;
  if (TransferReceived.is(outcome)) return [TransferCompleted(transfer)];
  return [TransferReturned({ ...sent, postings: reversed(postings) })];
}
