import type { LoggedEvent } from '#kernel/ledger';
import type { ReadStore } from '#stores/read-models';
import {
  allCheckpoints,
  checkpointOf,
  CHECKPOINTS,
  type Failure,
  type Subscribed,
} from './checkpoint.js';
import type { LogFeed } from './log-feed.js';
import type { Task } from './task.js';

/** Finishes what events have begun. It sees every event at least once, and all again if its checkpoint is lost. */
export interface ProcessManager {
  readonly name: string;
  react(events: readonly LoggedEvent[]): Promise<void>;
}

/** With more than this, the fault is not one account's, and the manager stops where it is. */
const MAX_PARKED = 1000;
const MAX_MESSAGE_LENGTH = 500;
/** The wait before parked events are tried again. It doubles while any of them fails. */
const RETRY_MS = { first: 1000, longest: 60_000 };

/** An event that the manager fails at is parked, so that it holds up no other. */
export function subscription(manager: ProcessManager, store: ReadStore, feed: LogFeed): Task {
  const { name } = manager;
  const checkpoint = checkpointOf<Subscribed>(store, name);
  const react = (events: readonly LoggedEvent[]) => manager.react(events);
  let [retryAt, pause] = [0, RETRY_MS.first];

  async function stillFailing(parked: readonly Failure[]): Promise<Failure[]> {
    const failing: Failure[] = [];
    for (const failure of parked) {
      const event = await feed.log.eventAt(failure.stream, failure.revision);
      if (!event || (await feed.attempt([event], react))) failing.push(failure);
    }
    pause = failing.length > 0 ? Math.min(2 * pause, RETRY_MS.longest) : RETRY_MS.first;
    retryAt = performance.now() + pause;
    return failing;
  }

  return {
    name,
    async step() {
      const seen = await checkpoint.read();
      const before = seen?.live ?? { position: feed.log.start };
      const { parked: earlier = [] } = before;
      const isDue = earlier.length > 0 && performance.now() >= retryAt;
      const parked = isDue ? await stillFailing(earlier) : [...earlier];
      const progress = await feed.consume(name, before, react, (failure) => {
        if (parked.length >= MAX_PARKED) return false;
        parked.push({ ...failure, message: failure.message.slice(0, MAX_MESSAGE_LENGTH) });
        return true;
      });
      const { position, failure } = progress;
      if (progress !== before || parked.length !== earlier.length) {
        const live = { position, failure, parked: parked.length > 0 ? parked : undefined };
        await checkpoint.write(seen, { live });
      }
      return !failure && position < feed.head;
    },
  };
}

/** Has every process manager go through the whole log again. */
export async function rewindProcessManagers(store: ReadStore): Promise<void> {
  for (const { _id, _generation, live } of await allCheckpoints(store)) {
    // Only a projection's checkpoint names a copy.
    if (!('generation' in live)) await store.remove(CHECKPOINTS, [_id], _generation);
  }
}
