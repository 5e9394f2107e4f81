/** What strangers send is only counted: were it logged, anyone could fill the log. */
export class InvalidCredentials {
  readonly counts = new Map<string, number>();

  count(kind: string): void {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
  }
}
