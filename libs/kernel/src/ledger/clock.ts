import type { Instant } from './context.js';

export class Clock {
  constructor(readonly now: () => Instant = () => Date.now()) {}
}

export interface SteadyClockOptions {
  readonly wall?: () => Instant;
  /** A smaller step is taken at once. */
  readonly largestStepMs?: number;
  /** Told how far off the wall clock is when a step is first doubted, and 0 when the doubt is over. */
  readonly onDoubt?: (stepMs: number) => void;
}

const LARGEST_STEP_MS = 5 * 60_000;
const BELIEVED_AFTER_MS = 30_000;

/**
 * The wall clock, without its brief excursions. What a time has expired stays expired: a card's value,
 * a license, an auction. So a large step is believed only once it has lasted, and until then the time
 * goes on by the monotonic clock.
 */
export function steadyClock({
  wall = () => Date.now(),
  largestStepMs = LARGEST_STEP_MS,
  onDoubt,
}: SteadyClockOptions = {}): Clock {
  let believed = wall() - performance.now();
  let doubted: { offset: number; since: number } | undefined;
  const isNear = (one: number, other: number) => Math.abs(one - other) <= largestStepMs;

  return new Clock(() => {
    const [now, elapsed] = [wall(), performance.now()];
    const offset = now - elapsed;
    if (!isNear(offset, believed)) {
      if (!doubted || !isNear(offset, doubted.offset)) {
        doubted = { offset, since: elapsed };
        onDoubt?.(offset - believed);
      }
      if (elapsed - doubted.since < BELIEVED_AFTER_MS) return Math.round(believed + elapsed);
    }
    if (doubted) onDoubt?.(0);
    [believed, doubted] = [offset, undefined];
    return now;
  });
}
