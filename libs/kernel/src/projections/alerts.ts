/** What keeps going wrong on this node, by name. Each is logged when it changes, and is a metric while it lasts. */
export class Alerts {
  readonly raised = new Map<string, string>();

  constructor(private readonly onRaised: (name: string, reason: string) => void) {}

  raise(name: string, reason: string): void {
    if (this.raised.get(name) !== reason) this.onRaised(name, reason);
    this.raised.set(name, reason);
  }

  clear(name: string): void {
    this.raised.delete(name);
  }
}
