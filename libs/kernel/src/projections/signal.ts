/** Wakes everyone who is waiting. Note `count` before looking at the state, or a change is missed. */
export class Signal {
  /** How often it has fired. */
  count = 0;
  private readonly waiters = new Set<() => void>();

  /** Ends when it has fired since `seen`, or after the time given. Either way, it leaves nothing behind. */
  async firedSince(seen: number, limitMs?: number): Promise<void> {
    if (this.count !== seen) return;
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.waiters.delete(wake);
        resolve();
      };
      const timer = limitMs === undefined ? undefined : setTimeout(wake, limitMs);
      this.waiters.add(wake);
    });
  }

  fire(): void {
    this.count++;
    for (const wake of this.waiters) wake();
  }
}
