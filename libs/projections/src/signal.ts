/** Wakes everyone who is waiting. Call `next` before looking at the state, or a change is missed. */
export class Signal {
  private wake: (() => void) | undefined;
  private pending: Promise<void> | undefined;

  next(): Promise<void> {
    return (this.pending ??= new Promise((resolve) => (this.wake = resolve)));
  }

  fire(): void {
    this.wake?.();
    this.pending = this.wake = undefined;
  }
}
