import {
  type Account,
  accountSlice,
  available,
  currencyMismatch,
  type Instant,
  isProblem,
  type NewEvent,
  type Problem,
  refusal,
  type Sending,
  sending,
  sendingProblem,
  type StreamView,
} from '#kernel/ledger';
import type { Amount } from '#kernel/money';
import { allRights, authorize, chosenRights } from '#payments/charges';
import { type Network, suspensionProblem } from '#payments/members';
import { liveSession } from '#payments/sessions';
import type { BillPayer } from './bills.js';
import { DestinationRegistered, registrationKey, TransferSigned } from './card.js';

const destinationUnavailable = refusal(
  'destination_unavailable',
  409,
  "The destination is no card's live session that accepts it, and no registration that still holds.",
);

export interface Destination {
  readonly account: Account;
  /** The terminal that registered it, if one did. */
  readonly terminal?: string;
}

/** The card behind a session or a registration, as long as that is valid. */
export function destinationOf(
  stream: StreamView,
  /** `signedUnder` is the ring key under which the session's own signature was right, if one came. */
  to: { session?: string; signedUnder?: string; registration?: string },
  now: Instant,
): Destination | undefined {
  const account = stream.state(accountSlice);
  if (!account) return undefined;
  if (to.session !== undefined) {
    const session = liveSession(stream, to.session, now);
    if (!session || isProblem(session) || session.billKeyId === undefined) return undefined;
    return !session.guarded || to.signedUnder === session.billKeyId ? { account } : undefined;
  }
  const registered = stream.recall(registrationKey(to.registration ?? ''));
  if (!DestinationRegistered.is(registered) || now >= Date.parse(registered.data.expiresAt))
    return undefined;
  return { account, terminal: registered.data.terminal };
}

export interface CardOrder {
  readonly id: string;
  readonly payer: BillPayer;
  readonly destination: Account | undefined;
  /** Where absent, the whole balance. */
  readonly amount?: Amount;
  /** Where absent, every right. */
  readonly rights?: readonly string[];
}

/** The balance and the rights leave in one event, so a purchase comes wholly before it or after. */
export function sendFromCard(
  stream: StreamView,
  order: CardOrder,
  network: Network,
  now: Instant,
): [NewEvent, NewEvent<Sending>] | Problem {
  const { id, payer, destination } = order;
  const authorized = authorize(stream, payer, network, now);
  if (isProblem(authorized)) return authorized;
  if (!destination) return destinationUnavailable;
  const source = authorized.account;
  if (destination.currency !== source.currency) return currencyMismatch;

  const amount = order.amount ?? available(source);
  const barred =
    suspensionProblem(network, destination.home) ?? sendingProblem(stream, source, amount, now);
  if (barred) return barred;
  const cargo = order.rights ? chosenRights(stream, order.rights) : allRights(stream);
  if (isProblem(cargo)) return cargo;
  return [
    TransferSigned({ transfer: id, session: payer.bill.session, bill: payer.bill.number }),
    sending(source, { id, to: destination.account, amount, cargo }),
  ];
}
