/** Short, since an expired identifier sends visitors away until it is forgotten. */
const MEMORY_MS = 60_000;
const MAX_IDENTIFIERS = 2000;

/** What a look at a resource showed. */
export interface KnownIdentifier {
  readonly markup: boolean;
  readonly identifier?: string;
}

/** Lets the first price that a visitor sees be the right one. No charge relies on it: each body is read anew. */
export class IdentifierCache {
  private readonly latest = new Map<string, KnownIdentifier & { at: number }>();

  of(resource: string, now: number): KnownIdentifier | undefined {
    const known = this.latest.get(resource);
    return known && now - known.at < MEMORY_MS ? known : undefined;
  }

  note(resource: string, known: KnownIdentifier, now: number): void {
    this.latest.delete(resource);
    this.latest.set(resource, { ...known, at: now });
    const [oldest = ''] = this.latest.keys();
    if (this.latest.size > MAX_IDENTIFIERS) this.latest.delete(oldest);
  }
}
