import { LRUCache } from 'lru-cache';
import { problem } from '#kernel/ledger';

const MAX_CALLERS = 100_000;

export const rateLimited = problem('rate_limited', 429, 'Too many requests. Wait, and try again.');

export interface Rate {
  readonly perSecond: number;
  readonly burst: number;
}

/** A token bucket for each caller, in this process's memory. */
export class RateLimiter {
  private readonly buckets = new LRUCache<string, { tokens: number; at: number }>({
    // With `max`, it would take room for all of them at once.
    maxSize: MAX_CALLERS,
    sizeCalculation: () => 1,
  });

  constructor(private readonly now: () => number) {}

  /** Whether the caller has a token left. */
  has(caller: string, rate: Rate): boolean {
    return this.refilled(caller, rate).tokens >= 1;
  }

  /** Takes a token, if there is one. */
  take(caller: string, rate: Rate): boolean {
    const { tokens, at } = this.refilled(caller, rate);
    if (tokens >= 1) this.buckets.set(caller, { tokens: tokens - 1, at });
    return tokens >= 1;
  }

  private refilled(caller: string, { perSecond, burst }: Rate): { tokens: number; at: number } {
    const at = this.now();
    const last = this.buckets.get(caller) ?? { tokens: burst, at };
    return {
      tokens: Math.min(burst, last.tokens + (Math.max(0, at - last.at) / 1000) * perSecond),
      at,
    };
  }
}
