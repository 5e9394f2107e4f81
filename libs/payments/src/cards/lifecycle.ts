import {
  type Account,
  accountClosed,
  AccountClosed,
  AccountOpened,
  AccountReopened,
  accountSlice,
  bookOf,
  closedReason,
  type Context,
  type Decision,
  EXPIRED,
  hasExpired,
  holdsSlice,
  type Instant,
  maySee,
  memberBook,
  type NewEvent,
  problem,
  type StreamView,
  transfersSlice,
} from '#kernel/ledger';
import { formatDecimal, parseDecimal, posting } from '#kernel/money';
import { rightsSlice } from '#payments/charges';
import {
  BLOCKED,
  type CardIssue,
  CardIssued,
  cardSlice,
  CardValueExpired,
  RETIRED,
} from './card.js';

export const cardNotFound = problem('card_not_found', 404, 'There is no such card.');

/** The card's account, if the card is real and the caller is its issuer or the operator. */
export function visibleCard(stream: StreamView, id: string, context: Context): Account | undefined {
  const account = stream.state(accountSlice);
  return account && stream.state(cardSlice)?.id === id && maySee(context, account.home)
    ? account
    : undefined;
}

export function issueCard(
  terms: Omit<CardIssue, 'postings'>,
  customer: string,
): Decision<CardIssue> {
  const { account, home, currency, balanceLimit, expiresAt } = terms;
  const opening = { account, home, customer, currency, prepaid: true, balanceLimit, expiresAt };
  const postings = [
    posting(memberBook(home, 'funding'), bookOf(opening), parseDecimal(terms.value), currency),
  ];
  return [AccountOpened(opening), CardIssued({ ...terms, postings })];
}

/** A block can be lifted. Expiry and retirement are final. */
export function setBlocked(card: Account, blocked: boolean, now: Instant): Decision<unknown> {
  const { account } = card;
  const reason = hasExpired(card, now) ? EXPIRED : closedReason(card, now);
  if (reason !== undefined && reason !== BLOCKED) return accountClosed(reason);
  return blocked ? AccountClosed({ account, reason: BLOCKED }) : AccountReopened({ account });
}

const isFinal = ({ closed }: Account): boolean => closed === EXPIRED || closed === RETIRED;

/** Closes a card whose time is up and gives its value to the issuer. A late return goes the same way. */
export function expireCard(stream: StreamView, now: Instant): NewEvent[] {
  const card = stream.state(accountSlice);
  if (!card || !stream.state(cardSlice) || !(card.closed === EXPIRED || hasExpired(card, now)))
    return [];
  const { account, home, balance, currency } = card;
  const postings = [posting(bookOf(card), memberBook(home, 'funding'), balance, currency)];
  return [
    ...(isFinal(card) ? [] : [AccountClosed({ account, reason: EXPIRED })]),
    ...(balance > 0n
      ? [CardValueExpired({ account, amount: formatDecimal(balance), postings })]
      : []),
  ];
}

/** Only a finished transfer retires a card. One that is spent to zero may still be topped up. */
export function retireIfEmpty(stream: StreamView): NewEvent[] {
  const card = stream.state(accountSlice);
  if (!card || !stream.state(cardSlice) || isFinal(card)) return [];
  const empty =
    card.balance === 0n &&
    stream.state(rightsSlice).held === 0 &&
    stream.state(transfersSlice).size === 0 &&
    stream.state(holdsSlice).size === 0;
  return empty ? [AccountClosed({ account: card.account, reason: RETIRED })] : [];
}
