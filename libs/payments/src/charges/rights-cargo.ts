import {
  type Account,
  accountSlice,
  type FollowUp,
  type Problem,
  sending,
  type StreamView,
} from '#kernel/ledger';
import { noRight } from './redelivery.js';
import {
  cargoOf,
  type Right,
  type RightsCargo,
  rightsGainedIn,
  rightsSentIn,
  rightsSlice,
  rightTo,
} from './right.js';

/** Under 256 KiB of event. It is also the most that one event can have given. */
export const MAX_RIGHTS_IN_A_TRANSFER = 1000;
/** Events and rights looked at, for one part. */
const MAX_SWEEP_WORK = 4000;
const EVENTS_LOADED_AT_ONCE = 100;

export function chosenRights(
  stream: StreamView,
  charges: readonly string[],
): RightsCargo | Problem {
  const rights = charges.map((charge) => rightTo(stream, charge));
  return rights.every((right) => right !== undefined) ? { rights } : noRight;
}

/**
 * All of the rights gained up to a revision, or as many as fit. The state only counts them, so
 * this reads the stream from where the previous part stopped.
 */
export function allRights(stream: StreamView, until = stream.revision): RightsCargo {
  const { held, gainedFrom } = stream.state(rightsSlice);
  const rights = new Map<string, Right>();
  let next = gainedFrom;
  for (
    let work = 0, unloaded = 0;
    next <= until && work < MAX_SWEEP_WORK && rights.size < held;
    next++
  ) {
    const event = stream.at(next);
    // The loop will load what is missing and decide again. An event can be large, so ask for few at a time.
    if (!event && ++unloaded > EVENTS_LOADED_AT_ONCE) break;
    const gained = rightsGainedIn(event);
    if (rights.size + gained.length > MAX_RIGHTS_IN_A_TRANSFER) break;
    work += 1 + gained.length + (event ? rightsSentIn(event).length : 0);
    for (const { charge } of gained) {
      const right = rightTo(stream, charge, event);
      if (right) rights.set(charge, right);
    }
  }
  return {
    rights: [...rights.values()],
    sweep: { next: rights.size === held ? until + 1 : next, until },
  };
}

/** Sends the next part of a transfer of all rights, once the part before it has arrived. */
export const continueRights: FollowUp = (stream, { sent, received }) => {
  const { sweep } = cargoOf(sent);
  const { held, gainedFrom } = stream.state(rightsSlice);
  if (!received || !sweep || held === 0 || gainedFrom > sweep.until) return [];

  const continues = sent.continues ?? sent.id;
  const part = { id: `${continues}.${gainedFrom}`, continues, to: sent.to, amount: 0n };
  return [
    sending(stream.state(accountSlice) as Account, {
      ...part,
      cargo: allRights(stream, sweep.until),
    }),
  ];
};
