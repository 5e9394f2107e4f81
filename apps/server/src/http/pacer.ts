import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Starts work in the order of its arrival, and only a slice of it in each turn of the event loop.
 * Node would otherwise handle every request that has arrived before it looks at a socket again,
 * and refusals, probes and the lease would wait for all of them.
 */
export class Pacer {
  private readonly waiting: (() => void)[] = [];
  /** Nothing, while no work was started in this turn. */
  private sliceEndsAt: number | undefined;

  constructor(
    private readonly sliceMs = 100,
    private readonly now = () => performance.now(),
  ) {}

  start(work: () => void): void {
    if (this.sliceEndsAt === undefined) void this.takeTurns();
    if (this.waiting.length === 0 && this.hasTime()) work();
    else this.waiting.push(work);
  }

  private async takeTurns(): Promise<void> {
    this.sliceEndsAt = this.now() + this.sliceMs;
    await nextTurn();
    while (this.waiting.length > 0) {
      this.sliceEndsAt = this.now() + this.sliceMs;
      do {
        this.waiting.shift()?.();
        await promisesHaveRun();
      } while (this.waiting.length > 0 && this.hasTime());
      await nextTurn();
    }
    this.sliceEndsAt = undefined;
  }

  private hasTime(): boolean {
    return this.now() < (this.sliceEndsAt ?? Infinity);
  }
}

/** Most of a handler runs after its first `await`. A tick that a promise asks for comes after all of that. */
const promisesHaveRun = (): Promise<void> => new Promise((resolve) => process.nextTick(resolve));
