import {
  ACCOUNT,
  eventType,
  heldChangeIn,
  type Instant,
  type NewEvent,
  type Slice,
  withChange,
  withEntry,
  withoutEntry,
} from '#kernel/ledger';
import { type Amount, type Decimal, parseDecimal, type Rate } from '#kernel/money';
import { Charged, Redelivered, Refunded } from '#payments/charges';

export interface SessionTerms {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly currency: string;
  readonly serviceClass: string;
  readonly markup: Decimal;
  /** What it may spend in all, at retail. */
  readonly credit?: Decimal;
  readonly confirmAbove?: Decimal;
  readonly maxUses?: number;
  /** It works from one client address only. */
  readonly bound: boolean;
  /** The vault holds preferences or an address for it. */
  readonly hasProfile: boolean;
  readonly expiresAt: string;
  /** It has no token. Its holder signs a bill for each use. */
  readonly signsBills?: boolean;
  /** Such a session receives no transfer that it has not signed for. */
  readonly guarded?: boolean;
  /** For such a session, the balance that its holder was told at the start. */
  readonly balance?: Decimal;
  /** The ring key behind its token or its bill key. */
  readonly keyId: string;
}

export type Renewal = Pick<SessionTerms, 'id' | 'account' | 'credit' | 'expiresAt' | 'keyId'>;

export interface Ending {
  readonly id: string;
  readonly erases?: readonly string[];
  readonly reason: 'requested' | 'expired';
  /** For one that expired, this is earlier than the event. */
  readonly endedAt: string;
  /** Its last credit, and what it had spent or held of that, for accesses that are reported later. */
  readonly used?: { readonly credit?: Decimal; readonly spent: Decimal; readonly uses: number };
}

export const SessionStarted = eventType<SessionTerms>('SessionStarted');
export const SessionRenewed = eventType<Renewal>('SessionRenewed');
export const SessionEnded = eventType<Ending>('SessionEnded');

/** A session whose end is not yet recorded. Its time may be up all the same. */
export interface Session {
  readonly id: string;
  readonly serviceClass: string;
  readonly markup: Rate;
  readonly credit?: Amount;
  readonly confirmAbove?: Amount;
  readonly maxUses?: number;
  readonly bound: boolean;
  readonly hasProfile: boolean;
  /** For one that signs bills, the ring key behind its bill key. */
  readonly billKeyId?: string;
  readonly guarded?: boolean;
  readonly expiresAt: Instant;
  readonly spent: Amount;
  readonly uses: number;
  /** What its open holds reserve. Each reserves a use too. */
  readonly held: Amount;
  readonly holds: number;
}

export const isLive = ({ expiresAt }: Session, now: Instant): boolean => now < expiresAt;

export const startKey = (session: string): string => `started:${session}`;
export const endingKey = (session: string): string => `ended:${session}`;

/**
 * A use is a charge or a redelivery: something delivered. A validation only asks. A refund gives
 * credit back, but no use.
 */
export function useIn(
  event: NewEvent,
): { session: string; retail: Amount; count: number } | undefined {
  if (Redelivered.is(event)) return { session: event.data.session, retail: 0n, count: 1 };
  if (Refunded.is(event))
    return { session: event.data.session, retail: -parseDecimal(event.data.retail), count: 0 };
  if (!Charged.is(event)) return undefined;
  return { session: event.data.session, retail: parseDecimal(event.data.retail), count: 1 };
}

const optionalAmount = (text?: Decimal): Amount | undefined =>
  text === undefined ? undefined : parseDecimal(text);

export function sessionOf(terms: SessionTerms): Session {
  const { id, serviceClass, markup, credit, confirmAbove, maxUses, bound, hasProfile } = terms;
  return {
    id,
    serviceClass,
    markup: parseDecimal(markup),
    credit: optionalAmount(credit),
    confirmAbove: optionalAmount(confirmAbove),
    maxUses,
    bound,
    hasProfile,
    guarded: terms.guarded,
    billKeyId: terms.signsBills ? terms.keyId : undefined,
    expiresAt: Date.parse(terms.expiresAt),
    spent: 0n,
    uses: 0,
    held: 0n,
    holds: 0,
  };
}

export const sessionsSlice: Slice<ReadonlyMap<string, Session>> = {
  category: ACCOUNT,
  name: 'sessions',
  version: 2,
  initial: new Map(),

  evolve(sessions, event) {
    if (SessionStarted.is(event)) return withEntry(sessions, event.data.id, sessionOf(event.data));
    if (SessionRenewed.is(event)) {
      const { id, credit, expiresAt } = event.data;
      return withChange(sessions, id, () => ({
        credit: optionalAmount(credit),
        expiresAt: Date.parse(expiresAt),
      }));
    }
    if (SessionEnded.is(event)) return withoutEntry(sessions, event.data.id);

    const change = heldChangeIn(event);
    if (change?.session !== undefined && sessions.has(change.session)) {
      return withChange(sessions, change.session, ({ held, holds }) => ({
        held: held + change.amount,
        holds: holds + change.count,
      }));
    }
    const use = useIn(event);
    if (!use || !sessions.has(use.session)) return sessions;
    return withChange(sessions, use.session, ({ spent, uses }) => ({
      spent: spent + use.retail,
      uses: uses + use.count,
    }));
  },

  keys(event) {
    if (SessionStarted.is(event)) return [startKey(event.data.id)];
    return SessionEnded.is(event) ? [endingKey(event.data.id)] : [];
  },
};
