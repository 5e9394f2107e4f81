import { Worker } from 'node:worker_threads';
import { StoreUnavailable } from './errors.js';
import type { Call, Outcome } from './group-commit.js';
import { fromSentError, type SentError } from './sqlite-errors.js';
import type { SqliteOptions } from './sqlite.js';

export interface ThreadSetup {
  readonly path: string;
  readonly options: SqliteOptions;
  /** Of the module that exports the `writes`. */
  readonly url: string;
}

export type Answer = { value: unknown } | SentError;

interface Sent {
  readonly count: number;
  readonly answer: (outcomes: Outcome[]) => void;
}

/** The near end of `writer-main.ts`. The thread starts with the first write, and again if it has died. */
export class WriterThread {
  private running: { worker: Worker; ended: Promise<void> } | undefined;
  private readonly unanswered: Sent[] = [];

  constructor(private readonly setup: ThreadSetup) {}

  commit(calls: readonly Call[], answer: Sent['answer']): void {
    const { worker } = (this.running ??= this.start());
    worker.postMessage(calls);
    // Only a write under way keeps the process alive.
    if (this.unanswered.push({ count: calls.length, answer }) === 1) worker.ref();
  }

  /** A group of no calls tells the thread to end, after those before it. */
  async close(): Promise<void> {
    const { running } = this;
    if (!running) return;
    this.commit([], () => undefined);
    await running.ended;
  }

  private start(): { worker: Worker; ended: Promise<void> } {
    const worker = new Worker(new URL('writer-main.js', import.meta.url), {
      workerData: this.setup,
      // The process's own preloads, such as a tracer, have nothing to do there.
      execArgv: [],
    });
    worker.on('message', (answers: Answer[]) => {
      while (answers.length > 0) {
        const { count, answer } = this.unanswered.shift() as Sent;
        answer(answers.splice(0, count).map((each) => this.outcomeOf(each)));
      }
      if (this.unanswered.length === 0) worker.unref();
    });
    let cause: unknown = 'its thread ended';
    worker.on('error', (error) => (cause = error));
    const ended = new Promise<void>((resolve) =>
      worker.on('exit', () => {
        this.running = undefined;
        const reason = new StoreUnavailable(this.setup.options.store, cause);
        for (const { count, answer } of this.unanswered.splice(0))
          answer(Array.from({ length: count }, () => ({ status: 'rejected', reason })));
        resolve();
      }),
    );
    return { worker, ended };
  }

  private outcomeOf(answer: Answer): Outcome {
    if ('value' in answer) return { status: 'fulfilled', value: answer.value };
    return { status: 'rejected', reason: fromSentError(this.setup.options.store, answer) };
  }
}
