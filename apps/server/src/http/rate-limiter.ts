import { LRUCache } from 'lru-cache';

const MAX_CALLERS = 100_000;

/** A token bucket for each caller, in this process's memory. */
export class RateLimiter {
  private readonly buckets = new LRUCache<string, { tokens: number; at: number }>({
    max: MAX_CALLERS,
  });

  constructor(private readonly now: () => number) {}

  allows(caller: string, perSecond: number, burst: number): boolean {
    const at = this.now();
    const last = this.buckets.get(caller) ?? { tokens: burst, at };
    const tokens = Math.min(burst, last.tokens + (Math.max(0, at - last.at) / 1000) * perSecond);
    const allowed = tokens >= 1;
    this.buckets.set(caller, { tokens: allowed ? tokens - 1 : tokens, at });
    return allowed;
  }
}
