const REST_MS = 500;
const MAX_UNDER_WAY = 1000;

/** After a failure, calls fail at once with the same error, but for one at a time that tries again. */
export class CircuitBreaker {
  private failure: { readonly error: unknown; readonly until: number } | undefined;
  private probing = false;
  private underWay = 0;

  constructor(private readonly now: () => number = () => performance.now()) {}

  async run<Result>(call: () => Promise<Result>): Promise<Result> {
    const { failure } = this;
    if (failure && (this.probing || this.now() < failure.until)) throw failure.error;
    if (this.underWay >= MAX_UNDER_WAY) throw new Error('Too many calls are under way');
    this.underWay++;
    if (failure) this.probing = true;
    try {
      const result = await call();
      this.failure = undefined;
      return result;
    } catch (error) {
      this.failure = { error, until: this.now() + REST_MS };
      throw error;
    } finally {
      this.underWay--;
      if (failure) this.probing = false;
    }
  }
}
