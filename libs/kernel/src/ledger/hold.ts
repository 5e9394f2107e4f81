import { addToDecimal, type Amount, type Decimal, parseDecimal } from '#kernel/money';
import { type Instant, timeOf } from './context.js';
import { eventType, type NewEvent } from './event.js';
import { withinShare } from './fair-share.js';
import { type Problem, problem, refusal } from './problem.js';
import {
  ACCOUNT,
  type Slice,
  type StreamView,
  withChange,
  withEntry,
  withoutEntry,
} from './slice.js';

/** A part of an account's money, set aside for a while. It moves nothing, so it has no postings. */
export interface Hold<Terms = object> {
  readonly id: string;
  readonly account: string;
  /** The member who may capture or release it. */
  readonly owner: string;
  readonly amount: Decimal;
  readonly expiresAt: string;
  /** The session against whose credit it counts too, and the bill that it used up. */
  readonly session?: string;
  readonly bill?: number;
  /** What the feature that placed it needs in order to capture it. */
  readonly terms: Terms;
}

export type HoldEnd = Pick<Hold, 'id' | 'amount' | 'session'>;

export const HoldPlaced = eventType<Hold>('HoldPlaced');
export const HoldExtended = eventType<Pick<Hold, 'id' | 'expiresAt'>>('HoldExtended');
export const HoldRaised = eventType<Pick<Hold, 'id'> & { by: Decimal }>('HoldRaised');
/** All of it is freed, and the events that follow take what is owed. */
export const HoldCaptured = eventType<HoldEnd>('HoldCaptured');
export const HoldReleased = eventType<HoldEnd>('HoldReleased');
export const HoldExpired = eventType<HoldEnd>('HoldExpired');

export const HOLD_EVENTS = [
  HoldPlaced,
  HoldExtended,
  HoldRaised,
  HoldCaptured,
  HoldReleased,
  HoldExpired,
];

/** The expiry of a hold that only its feature ends. */
export const NEVER = '9999-12-31T23:59:59.999Z';

/** They are shared among their owners, of which one gets half at most. */
const MAX_OPEN_HOLDS = 1000;

export const holdNotFound = problem('hold_not_found', 404, 'There is no such hold.');
const tooManyHolds = refusal(
  'too_many_holds',
  409,
  `The account has too many holds. One seller may have up to ${MAX_OPEN_HOLDS / 2}, and fewer while others have some.`,
);
const holdOver = (how: string) =>
  refusal('hold_over', 409, `The hold is ${how}, and nothing was moved.`);

export const holdKey = (id: string): string => `hold:${id}`;
export const holdEndKey = (id: string): string => `hold-end:${id}`;

export const endOf = ({ id, amount, session }: Hold): HoldEnd => ({ id, amount, session });

export const raised = ({ amount }: Pick<Hold, 'amount'>, by: Decimal): Pick<Hold, 'amount'> => ({
  amount: addToDecimal(amount, parseDecimal(by)),
});

const STATUSES = new Map([
  [HoldCaptured.type, 'captured'],
  [HoldReleased.type, 'released'],
  [HoldExpired.type, 'expired'],
]);

/** The hold that an event ends, and how. */
export function holdEndIn(event: NewEvent | undefined): (HoldEnd & { status: string }) | undefined {
  const status = event && STATUSES.get(event.type);
  return status ? { ...(event.data as HoldEnd), status } : undefined;
}

/** How an event changes what is held. */
export function heldChangeIn(
  event: NewEvent,
): { amount: Amount; count: number; session?: string } | undefined {
  if (HoldPlaced.is(event))
    return { amount: parseDecimal(event.data.amount), count: 1, session: event.data.session };
  if (HoldRaised.is(event)) return { amount: parseDecimal(event.data.by), count: 0 };
  const end = holdEndIn(event);
  return end && { amount: -parseDecimal(end.amount), count: -1, session: end.session };
}

export const holdsSlice: Slice<ReadonlyMap<string, Hold>> = {
  category: ACCOUNT,
  name: 'holds',
  version: 1,
  initial: new Map(),

  evolve(holds, event) {
    if (HoldPlaced.is(event)) return withEntry(holds, event.data.id, event.data);
    if (HoldExtended.is(event))
      return withChange(holds, event.data.id, () => ({ expiresAt: event.data.expiresAt }));
    if (HoldRaised.is(event))
      return withChange(holds, event.data.id, (hold) => raised(hold, event.data.by));
    const end = holdEndIn(event);
    return end ? withoutEntry(holds, end.id) : holds;
  },

  keys(event) {
    if (HoldPlaced.is(event)) return [holdKey(event.data.id)];
    const end = holdEndIn(event);
    return end ? [holdEndKey(end.id)] : [];
  },

  // Money is free only once the expiry is recorded. Otherwise a node with a slower clock could still
  // capture what another had let the customer spend.
  due: (holds, now) =>
    [...holds.values()]
      .filter(({ expiresAt }) => Date.parse(expiresAt) <= now)
      .map((hold) => HoldExpired(endOf(hold))),
};

/** No hold outlasts its account, whose value goes to the home at its expiry. */
export function holdExpiry(account: { readonly expiresAt?: string }, wanted: Instant): string {
  return timeOf(
    Math.min(wanted, account.expiresAt === undefined ? Infinity : Date.parse(account.expiresAt)),
  );
}

/** The caller has seen to it that the account can pay the amount. */
export function placeHold(stream: StreamView, hold: Hold): NewEvent<Hold> | Problem {
  const open = [...stream.state(holdsSlice).values()];
  const own = open.filter(({ owner }) => owner === hold.owner).length;
  return withinShare(1, own, MAX_OPEN_HOLDS - open.length) ? HoldPlaced(hold) : tooManyHolds;
}

/** A hold and how it stands, however long ago it ended. */
export function findHold(
  stream: StreamView,
  id: string,
): { hold: Hold; status: string } | undefined {
  const open = stream.state(holdsSlice).get(id);
  if (open) return { hold: open, status: 'open' };
  const [placed, end] = [stream.recall(holdKey(id)), holdEndIn(stream.recall(holdEndKey(id)))];
  return HoldPlaced.is(placed) && end ? { hold: placed.data, status: end.status } : undefined;
}

/** The same, if it is this owner's. */
export function holdOf(stream: StreamView, id: string, owner: string): ReturnType<typeof findHold> {
  const found = findHold(stream, id);
  return found?.hold.owner === owner ? found : undefined;
}

export function openHold(stream: StreamView, id: string, owner: string): Hold | Problem {
  const found = holdOf(stream, id, owner);
  if (!found) return holdNotFound;
  return found.status === 'open' ? found.hold : holdOver(found.status);
}
