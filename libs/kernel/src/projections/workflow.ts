import { type EventDefinition, type LoggedEvent, mapInChunks } from '#kernel/ledger';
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

/**
 * Finishes what an event has begun, in case the request that wrote it died. It gets each event at least
 * once, and all of them again if its checkpoint is lost, so `handle` must be safe to repeat.
 */
export interface Workflow {
  /** It names the checkpoint, and so never changes. */
  readonly name: string;
  /** The types of event that it takes, or a test for them. */
  readonly on: readonly EventDefinition[] | ((event: LoggedEvent) => boolean);
  /** How many events it handles at a time. Where absent, one after another. */
  readonly concurrency?: number;
  handle(event: LoggedEvent<never>): Promise<unknown>;
}

/** With more than this, the fault is not one account's, and the workflow stops where it is. */
const MAX_PARKED = 1000;
const MAX_MESSAGE_LENGTH = 500;
/** The wait before parked events are tried again. It doubles while any of them fails. */
const RETRY_MS = { first: 1000, longest: 60_000 };

/** An event that the workflow fails at is parked, so that it holds up no other. */
export function subscription(workflow: Workflow, store: ReadStore, feed: LogFeed): Task {
  const { name, on, concurrency = 1 } = workflow;
  const checkpoint = checkpointOf<Subscribed>(store, name);
  const takes =
    typeof on === 'function'
      ? on
      : ({ type }: LoggedEvent) => on.some((each) => each.type === type);
  const react = async (events: readonly LoggedEvent[]): Promise<void> => {
    await mapInChunks(events.filter(takes), concurrency, (event) =>
      workflow.handle(event as LoggedEvent<never>),
    );
  };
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

/** Has every workflow go through the whole log again. */
export async function rewindWorkflows(store: ReadStore): Promise<void> {
  for (const { _id, _generation, live } of await allCheckpoints(store)) {
    // Only a projection's checkpoint names a copy.
    if (!('generation' in live)) await store.remove(CHECKPOINTS, [_id], _generation);
  }
}
