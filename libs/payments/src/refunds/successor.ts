import {
  ACCOUNT,
  accountSlice,
  type Slice,
  type StreamView,
  ToppedUp,
  TransferReceived,
  TransferReturned,
  TransferSent,
} from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { cardSlice, RETIRED } from '#payments/cards';

/** Marks a transfer that only passes a refund on. */
export interface RefundCargo {
  readonly refund: string;
}

/** The latest event that emptied the account by a transfer, or put money into it. */
const BALANCE_KEY = 'balance-moved';
const SENT_KEY = 'last-sent';

export const successorSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'heir',
  version: 1,
  initial: null,
  evolve: () => null,
  keys(event) {
    if (ToppedUp.is(event)) return [BALANCE_KEY];
    if (!TransferSent.is(event) && !TransferReceived.is(event) && !TransferReturned.is(event))
      return [];
    const { amount, emptied, cargo = {} } = event.data;
    if ('refund' in cargo) return [];
    if (TransferSent.is(event)) return emptied ? [SENT_KEY, BALANCE_KEY] : [SENT_KEY];
    return parseDecimal(amount) > 0n ? [BALANCE_KEY] : [];
  },
};

/** Where a card's balance has gone: where all of it was sent or, if it had none, where its last rights were. */
export function successorOf(stream: StreamView): string | undefined {
  if (!stream.state(cardSlice)) return undefined;
  const retired = stream.state(accountSlice)?.closed === RETIRED;
  const moves = [stream.recall(BALANCE_KEY), retired ? stream.recall(SENT_KEY) : undefined];
  return moves.find((event) => TransferSent.is(event))?.data.to;
}
