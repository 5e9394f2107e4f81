import type { NewEvent, Slice } from '#kernel/ledger';

/**
 * Resources, licenses and bars share one stream, so that no two changes can make a cycle between
 * them and a run sees them all as of one moment. Runs only read it.
 */
export const CATALOG = 'catalog';

/** A catalog can be large, so all of it is recalled by key and none is in the state. */
export function catalogSlice(name: string, keys: (event: NewEvent) => string[]): Slice<null> {
  return { category: CATALOG, name, version: 1, initial: null, evolve: () => null, keys };
}
