import type { Instant, Log } from '#kernel/ledger';
import type { ReadStore } from '#stores/read-models';
import { checkpointOf, type Copy, type Failure, type Subscribed } from './checkpoint.js';

/** Enough to see past the events that a store logs for itself. */
const LOOK_AHEAD = 50;

export interface ConsumerStatus {
  readonly name: string;
  /** For a projection, the version that built the copy in use. */
  readonly version?: number;
  readonly position: number;
  /** The age of the oldest event that it has not dealt with. */
  readonly lagSeconds: number;
  /** The event at which it stopped, or else the first that it has parked. */
  readonly failure?: Failure;
  readonly parked?: number;
  readonly rebuild?: {
    readonly version: number;
    readonly percent: number;
    readonly failure?: Failure;
  };
}

/** How a projection or a workflow stands, whichever node runs it. */
export async function statusOf(
  name: string,
  store: ReadStore,
  log: Log,
  now: Instant,
): Promise<ConsumerStatus> {
  const { live, next } = (await checkpointOf<Subscribed & Partial<Copy>>(store, name).read()) ?? {};
  const position = live?.position ?? log.start;
  const [waiting] = (await log.page(position, LOOK_AHEAD)).events;
  return {
    name,
    version: live?.version,
    position,
    lagSeconds: waiting ? Math.max(0, now - Date.parse(waiting.time)) / 1000 : 0,
    failure: live?.failure ?? live?.parked?.[0],
    parked: live?.parked?.length,
    rebuild: next && {
      version: next.version,
      percent: percentOf(next.position, log.start, next.goal),
      failure: next.failure,
    },
  };
}

/** How far a build has come. It stays under 100, since a build that is done has no progress. */
export function percentOf(position: number, start: number, goal: number): number {
  return Math.min(99, Math.floor((100 * (position - start)) / Math.max(1, goal - start)));
}
