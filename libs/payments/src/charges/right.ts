import {
  ACCOUNT,
  eventType,
  type LedgerEvent,
  type NewEvent,
  type Slice,
  type StreamView,
  TransferReceived,
  TransferReturned,
  TransferSent,
} from '#kernel/ledger';
import { Charged, chargeKey } from './charge.js';

/** The right to have what was paid for delivered again. It is small, so that many fit into one transfer. */
export interface Right {
  readonly charge: string;
  readonly seller: string;
  readonly chargedAt: string;
  /** Redeliveries so far. */
  readonly count: number;
}

interface Use {
  readonly account: string;
  readonly session: string;
  readonly bill?: number;
  /** It was reported afterwards, and this is the time in the seller's log. */
  readonly accessedAt?: string;
}

export type Redelivery = Right & Use;

/** It repeats the whole right, so that the latest event alone says how the right stands. */
export const Redelivered = eventType<Redelivery>('Redelivered');

/** Its charge was refunded in full. */
export const RightEnded = eventType<{ charge: string }>('RightEnded');

/** A bill was used up on a list of rights. */
export const RightsListed = eventType<Use & { seller: string }>('RightsListed');

export interface RightsCargo {
  readonly rights: readonly Right[];
  /**
   * For a transfer of all rights: this part has those gained before revision `next`, and the whole
   * is done when `next` passes `until`.
   */
  readonly sweep?: { readonly next: number; readonly until: number };
}

export const cargoOf = ({ cargo }: { cargo?: object }): RightsCargo => ({ rights: [], ...cargo });

export function rightsGainedIn(event: LedgerEvent | undefined): readonly Right[] {
  if (Charged.is(event)) {
    const { id: charge, seller, accessedAt: chargedAt = event.time } = event.data;
    return [{ charge, seller, chargedAt, count: 0 }];
  }
  return TransferReceived.is(event) || TransferReturned.is(event) ? cargoOf(event.data).rights : [];
}

export const rightsSentIn = (event: NewEvent): readonly Right[] =>
  TransferSent.is(event) ? cargoOf(event.data).rights : [];

/** Leads to the latest event that touched a right, other than the charge that gave it. */
const rightKey = (charge: string): string => `right:${charge}`;

export interface Rights {
  readonly held: number;
  /** None that is held was gained before this revision. */
  readonly gainedFrom: number;
}

export const rightsSlice: Slice<Rights> = {
  category: ACCOUNT,
  name: 'rights',
  version: 1,
  initial: { held: 0, gainedFrom: 0 },

  evolve(rights, event) {
    const gained = rightsGainedIn(event).length;
    if (gained > 0) {
      return {
        held: rights.held + gained,
        gainedFrom: rights.held === 0 ? event.revision : rights.gainedFrom,
      };
    }
    if (RightEnded.is(event)) return { ...rights, held: rights.held - 1 };
    if (!TransferSent.is(event)) return rights;
    const { rights: sent, sweep } = cargoOf(event.data);
    return { held: rights.held - sent.length, gainedFrom: sweep?.next ?? rights.gainedFrom };
  },

  keys(event) {
    if (Charged.is(event)) return [];
    if (Redelivered.is(event) || RightEnded.is(event)) return [rightKey(event.data.charge)];
    return [...rightsGainedIn(event), ...rightsSentIn(event)].map(({ charge }) => rightKey(charge));
  },
};

/** The account's right to a charge, if it has one. Naming the event that gave it saves a look-up. */
export function rightTo(
  stream: StreamView,
  id: string,
  gainedIn = stream.recall(chargeKey(id)),
): Right | undefined {
  const latest = stream.recall(rightKey(id)) ?? gainedIn;
  if (!Redelivered.is(latest)) return rightsGainedIn(latest).find(({ charge }) => charge === id);
  const { charge, seller, chargedAt, count } = latest.data;
  return { charge, seller, chargedAt, count };
}

/** The account to which a right was last sent, unless it has come back since. */
export function rightSentTo(stream: StreamView, id: string): string | undefined {
  const latest = stream.recall(rightKey(id));
  return TransferSent.is(latest) ? latest.data.to : undefined;
}
