import type { LedgerEvent } from '#kernel/ledger';
import type { Role } from '#sdk/seals';
import type { StepReply } from './story.shapes.js';

type Data = Readonly<Record<string, string>>;

/**
 * Fields are listed for each side, so that one added to an event is shown to nobody by accident.
 * A side with no list does not see the step at all.
 */
interface StepFields extends Readonly<Partial<Record<Role, readonly string[]>>> {
  summary(data: Data, currency: string): string;
}

const both = (...fields: string[]) => ({ seller: fields, home: fields });

/** Two places at least, and no zeros beyond those. */
const money = (amount = '', currency: string): string =>
  `${amount.replace(/0{1,4}$/, '')} ${currency}`;

const SALE = [
  'id',
  'home',
  'seller',
  'via',
  'resource',
  'valueClass',
  'currency',
  'wholesale',
  'retail',
];
const DOCUMENT = ['owner', 'document', 'royalty', 'accessedAt'];
const REFUND = ['id', 'wholesale', 'retail', 'royalty', 'left', 'dispute'];
const SETTLEMENT = ['settlement', 'closedAt', 'seal'];
const DISPUTE = both('id', 'reason', 'status', 'amount', 'refunded');
const TRANSFER = { home: ['id', 'amount', 'currency'] };

const TELLINGS: Readonly<Record<string, StepFields>> = {
  SessionStarted: {
    summary: () => 'The session started',
    home: ['id', 'account', 'serviceClass', 'markup', 'credit', 'expiresAt'],
  },
  SessionRenewed: { summary: () => 'The session was renewed', home: ['id', 'credit', 'expiresAt'] },
  SessionEnded: {
    summary: ({ reason }) =>
      reason === 'expired' ? 'The session expired' : 'The session was ended',
    home: ['id', 'reason', 'endedAt'],
  },
  Validated: {
    summary: ({ valid }) =>
      `The seller was told that the token is ${valid ? 'valid' : 'not valid'}`,
    ...both('valid', 'reason', 'serviceClass', 'quote'),
  },
  HoldPlaced: {
    summary: ({ amount }, currency) => `${money(amount, currency)} was held`,
    ...both('id', 'amount', 'expiresAt'),
  },
  HoldCaptured: { summary: () => 'The hold was captured', ...both('id', 'amount') },
  Charged: {
    summary: ({ wholesale, retail }, currency) =>
      `Sold for ${money(wholesale, currency)}, and billed at ${money(retail, currency)}`,
    seller: [...SALE, ...DOCUMENT, 'sellerFee'],
    owner: [...SALE, ...DOCUMENT, 'ownerFee'],
    home: [...SALE, ...DOCUMENT, 'homeFee', 'account', 'session', 'bill', 'borneByHome'],
  },
  Redelivered: {
    summary: ({ count = '' }) => `Redelivery ${count}, free of charge`,
    seller: ['count'],
    home: ['count', 'account', 'session'],
  },
  TransferSent: { summary: () => 'The right was sent to another account', ...TRANSFER },
  TransferReceived: { summary: () => 'The right arrived in its new account', ...TRANSFER },
  TransferReturned: {
    summary: () => 'The transfer was refused, and the right came back',
    ...TRANSFER,
  },
  Refunded: {
    summary: ({ wholesale, retail }, currency) =>
      `${money(wholesale, currency)} was refunded, and the customer got ${money(retail, currency)}`,
    seller: [...REFUND, 'sellerFee'],
    owner: [...REFUND, 'ownerFee'],
    home: [...REFUND, 'homeFee', 'account'],
  },
  RightEnded: { summary: () => 'The right to redelivery ended', ...both() },
  DisputeOpened: {
    summary: ({ amount }, currency) => `The home disputed ${money(amount, currency)}`,
    ...DISPUTE,
  },
  DisputeContested: { summary: () => 'The seller contested the dispute', ...DISPUTE },
  DisputeReduced: { summary: () => 'A refund met a part of the dispute', ...DISPUTE },
  DisputeClosed: { summary: ({ status = '' }) => `The dispute was ${status}`, ...DISPUTE },
  SettlementCompleted: {
    summary: ({ settlement = '' }) =>
      `Settlement ${settlement} put it on the statements, and sealed it`,
    ...both(...SETTLEMENT),
    owner: SETTLEMENT,
  },
};

/** An event as these sides may see it, if they may. */
export function stepOf(
  { type, time, data }: LedgerEvent,
  sides: readonly Role[],
  currency: string,
): StepReply | undefined {
  const telling = TELLINGS[type];
  if (!telling || !sides.some((side) => telling[side])) return undefined;
  const fields = sides.flatMap((side) => telling[side] ?? []);
  const shown = Object.entries(data as Data).filter(([field]) => fields.includes(field));
  return {
    // A settlement happens at its cut, however much later its statements are issued.
    time: (data as Data).closedAt ?? time,
    type,
    summary: telling.summary(data as Data, currency),
    data: Object.fromEntries(shown),
  };
}
