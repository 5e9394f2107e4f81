/** Short, since an expired identifier sends visitors away until it is forgotten. */
const MEMORY_MS = 60_000;
const MAX_SIGHTINGS = 2000;

/** What a look at a resource showed. */
export interface Sighting {
  readonly markup: boolean;
  readonly identifier?: string;
}

/** Lets the first price that a visitor sees be the right one. No charge relies on it: each body is read anew. */
export class Sightings {
  private readonly latest = new Map<string, Sighting & { at: number }>();

  of(resource: string, now: number): Sighting | undefined {
    const sighting = this.latest.get(resource);
    return sighting && now - sighting.at < MEMORY_MS ? sighting : undefined;
  }

  note(resource: string, sighting: Sighting, now: number): void {
    this.latest.delete(resource);
    this.latest.set(resource, { ...sighting, at: now });
    const [oldest = ''] = this.latest.keys();
    if (this.latest.size > MAX_SIGHTINGS) this.latest.delete(oldest);
  }
}
