import { unavailable } from './failures.js';

/** A gRPC deadline would not do: it cuts a read that makes progress, and appends share one call. */
export class TimeLimit {
  private timer: NodeJS.Timeout | undefined;
  private readonly expired: Promise<never>;

  constructor(timeoutMs: number) {
    this.expired = new Promise((_, reject) => {
      this.timer = setTimeout(
        () => reject(unavailable(`it did not answer within ${timeoutMs} ms`)),
        timeoutMs,
      );
    });
  }

  race<Result>(work: Promise<Result>): Promise<Result> {
    return Promise.race([work, this.expired]);
  }

  restart(): void {
    this.timer?.refresh();
  }

  clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
