import type { LoggedEvent } from '#ledger';
import type { ReadStore } from '#read-store';
import { allCheckpoints, CHECKPOINTS, checkpointOf, type Progress } from './checkpoint.js';
import type { LogFeed } from './log-feed.js';
import type { Task } from './task.js';

/** Finishes what events have begun. It sees every event at least once, and all again if its checkpoint is lost. */
export interface ProcessManager {
  readonly name: string;
  react(events: readonly LoggedEvent[]): Promise<void>;
}

export function subscription(manager: ProcessManager, store: ReadStore, feed: LogFeed): Task {
  const checkpoint = checkpointOf<Progress>(store, manager.name);
  return {
    name: manager.name,
    async step() {
      const seen = await checkpoint.read();
      const before = seen?.live ?? { position: feed.log.start };
      const live = await feed.consume(manager.name, before, (events) => manager.react(events));
      if (live !== before) await checkpoint.write(seen, { live });
      return !live.failure && live.position < feed.head;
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
