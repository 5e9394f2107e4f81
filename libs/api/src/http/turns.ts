interface Queue {
  running: number;
  readonly waiting: { readonly weight: number; start(): void }[];
}

/** Runs each caller's work in order, and only so much of it at a time. No caller waits for another's. */
export class Turns {
  private readonly queues = new Map<string, Queue>();

  /** Work that is heavier than the limit runs alone. */
  constructor(private readonly limit: number) {}

  async run<Result>(caller: string, weight: number, work: () => Promise<Result>): Promise<Result> {
    const queue = this.queues.get(caller) ?? { running: 0, waiting: [] };
    this.queues.set(caller, queue);
    await new Promise<void>((start) => {
      queue.waiting.push({ weight, start });
      this.admit(queue);
    });
    try {
      return await work();
    } finally {
      queue.running -= weight;
      this.admit(queue);
      if (queue.running === 0) this.queues.delete(caller);
    }
  }

  private admit(queue: Queue): void {
    for (let next; (next = queue.waiting[0]);) {
      if (queue.running > 0 && queue.running + next.weight > this.limit) return;
      queue.waiting.shift();
      queue.running += next.weight;
      next.start();
    }
  }
}
