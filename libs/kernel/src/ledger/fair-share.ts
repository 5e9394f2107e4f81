import { fail, type Problem } from './problem.js';

/**
 * Whether a caller may take more of a limited capacity. None may hold more than it leaves free, so one
 * caller gets half, two get a third each, and a caller with nothing yet finds room unless all is taken.
 */
export function withinShare(wanted: number, own: number, free: number): boolean {
  return own === 0 ? wanted <= free : own + wanted <= free - wanted;
}

/** A capacity that is divided fairly among callers. */
export class FairShare {
  private readonly held = new Map<string, number>();
  private used = 0;

  constructor(readonly capacity: number) {}

  heldBy(caller: string): number {
    return this.held.get(caller) ?? 0;
  }

  allows(caller: string, amount = 1): boolean {
    return amount === 0 || withinShare(amount, this.heldBy(caller), this.capacity - this.used);
  }

  /** Reserves the amount if the caller's share allows it, and returns whether it did. */
  take(caller: string, amount = 1): boolean {
    if (!this.allows(caller, amount)) return false;
    this.change(caller, amount);
    return true;
  }

  release(caller: string, amount = 1): void {
    if (amount > this.heldBy(caller)) throw new Error('More was released than was taken');
    this.change(caller, -amount);
  }

  /** Holds one unit while the work runs. With none to be had, it fails with the problem. */
  async during<Result>(
    caller: string,
    refusal: Problem,
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (!this.take(caller)) fail(refusal);
    try {
      return await work();
    } finally {
      this.release(caller);
    }
  }

  private change(caller: string, by: number): void {
    const held = this.heldBy(caller) + by;
    if (held === 0) this.held.delete(caller);
    else this.held.set(caller, held);
    this.used += by;
  }
}
