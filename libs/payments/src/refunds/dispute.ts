import {
  ACCOUNT,
  type Context,
  eventType,
  maySee,
  type NewEvent,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';

export const REASONS = [
  'not_delivered',
  'not_authorized',
  'duplicate',
  'wrong_price',
  'defective',
  'other',
] as const;
export const STATUSES = [
  'open',
  'contested',
  'accepted',
  'upheld',
  'rejected',
  'withdrawn',
] as const;

/** Every event about a dispute holds the whole of it. */
export interface Dispute {
  readonly id: string;
  readonly charge: string;
  readonly home: string;
  readonly seller: string;
  readonly currency: string;
  readonly reason: (typeof REASONS)[number];
  /** What the home wants back, and what has come back since it asked, at wholesale. */
  readonly amount: Decimal;
  readonly refunded: Decimal;
  readonly status: (typeof STATUSES)[number];
  readonly openedAt: string;
  /** Ids of vault entries, since notes may hold personal data. */
  readonly notes: Readonly<Partial<Record<'home' | 'seller' | 'operator', string>>>;
}

export const DisputeOpened = eventType<Dispute>('DisputeOpened');
export const DisputeContested = eventType<Dispute>('DisputeContested');
/** The seller refunded a part of what is disputed. */
export const DisputeReduced = eventType<Dispute>('DisputeReduced');
export const DisputeClosed = eventType<Dispute>('DisputeClosed');

export const DISPUTE_EVENTS = [DisputeOpened, DisputeContested, DisputeReduced, DisputeClosed];

export function disputeIn(event: NewEvent | undefined): Dispute | undefined {
  return DISPUTE_EVENTS.some((type) => type.is(event)) ? (event?.data as Dispute) : undefined;
}

/** A dispute's own id leads to it, and so does that of its charge, to the latest. */
const disputeKey = (id: string): string => `dispute:${id}`;

export const disputesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'disputes',
  version: 1,
  initial: null,
  evolve: () => null,
  keys(event) {
    const dispute = disputeIn(event);
    return dispute ? [disputeKey(dispute.id), disputeKey(dispute.charge)] : [];
  },
};

export const disputeOf = (stream: StreamView, id: string): Dispute | undefined =>
  disputeIn(stream.recall(disputeKey(id)));

export const isPending = ({ status }: Dispute): boolean =>
  status === 'open' || status === 'contested';

export const isParty = (
  context: Context,
  { home, seller }: { home: string; seller: string },
): boolean => maySee(context, home) || maySee(context, seller);
