import { eventType, type NewEvent, type Slice, type StreamView } from '#kernel/ledger';

/** One request's place on one license. */
export interface Seat {
  readonly license: string;
  readonly claim: string;
  readonly run: string;
  readonly account: string;
}

export const SeatTaken = eventType<Seat>('SeatTaken');
export const SeatFreed = eventType<Seat>('SeatFreed');

export const seatsStream = (license: string): string => `seats-${license}`;

const seatKey = (claim: string): string => `seat:${claim}`;

/** How many of a license's seats are taken. */
export const seatsSlice: Slice<number> = {
  category: 'seats',
  name: 'seats',
  version: 1,
  initial: 0,
  evolve: (taken, event) => taken + Number(SeatTaken.is(event)) - Number(SeatFreed.is(event)),
  keys: (event) => (SeatTaken.is(event) || SeatFreed.is(event) ? [seatKey(event.data.claim)] : []),
};

export const isTaken = (stream: StreamView, { claim }: Seat): boolean =>
  SeatTaken.is(stream.recall(seatKey(claim)));

export const takeSeat = (stream: StreamView, seat: Seat, seats: number): NewEvent[] =>
  isTaken(stream, seat) || stream.state(seatsSlice) >= seats ? [] : [SeatTaken(seat)];

export const freeSeat = (stream: StreamView, seat: Seat): NewEvent[] =>
  isTaken(stream, seat) ? [SeatFreed(seat)] : [];
