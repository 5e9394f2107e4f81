import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { fail, invalidField, problem } from '#ledger';
import {
  type Collection,
  type Document,
  type Key,
  placeOf,
  type ReadStore,
  type Scan,
} from '#read-store';
import { checkpointOf } from './checkpoint.js';
import type { LogFeed } from './log-feed.js';

/** Longer than a lease, so that queries ride out the death of its holder. */
const WAIT_MS = 5000;
const POLL_MS = 25;
const SCAN_LIMIT = 1000;
const DEFAULT_PAGE_SIZE = 100;

const behind = (name: string) =>
  problem(
    'projection_behind',
    503,
    `The ${name} projection has not caught up. Try again, or ask with stale=true.`,
  );

// The event is named to the operator only: it may belong to another member.
const stopped = (name: string) =>
  problem(
    'projection_failed',
    503,
    `The ${name} projection has stopped at an event. The operator can see which and rebuild it.`,
  );

export interface Freshness {
  /** Answer at once, from whatever the projection has. */
  readonly stale?: boolean;
}

export interface Paging extends Freshness {
  readonly cursor?: string;
  readonly limit?: number;
}

export interface List<Item> {
  items: Item[];
  next?: string;
}

export type Walk = Omit<Scan, 'after' | 'limit'>;

/** The query side. A query sees every command that any node acknowledged before it. */
export class ReadModels {
  constructor(
    private readonly store: ReadStore,
    private readonly feed: LogFeed,
    private readonly waitMs = WAIT_MS,
  ) {}

  async get<Fields>(
    projection: Collection<Fields>,
    id: string,
    freshness: Freshness = {},
  ): Promise<Document<Fields> | undefined> {
    const generation = await this.caughtUp(projection.name, freshness);
    return (await this.store.get(projection, [id])).find(isOf(generation));
  }

  /** One page. The cursor is a place in the index, so rows that arrive meanwhile shift nothing. */
  async page<Fields>(
    projection: Collection<Fields>,
    walk: Walk,
    { cursor, limit = DEFAULT_PAGE_SIZE, stale }: Paging,
  ): Promise<List<Document<Fields>>> {
    const after = cursor === undefined ? undefined : decodeCursor(cursor);
    const generation = await this.caughtUp(projection.name, { stale });
    const found = await this.store.scan(projection, { ...walk, after, limit: limit + 1 });
    const last = found.length > limit ? found[limit - 1] : undefined;
    return {
      items: found.slice(0, limit).filter(isOf(generation)),
      next: last && encodeCursor(placeOf(projection as Collection, walk, last)),
    };
  }

  /** Every document of a walk. It waits before it returns, so a caller can still answer 503. */
  async all<Fields>(
    projection: Collection<Fields>,
    walk: Walk,
    { stale }: Freshness = {},
  ): Promise<AsyncGenerator<Document<Fields>>> {
    const { store } = this;
    const generation = await this.caughtUp(projection.name, { stale });
    return (async function* () {
      for (let after: Scan['after']; ;) {
        const found = await store.scan(projection, { ...walk, after, limit: SCAN_LIMIT });
        yield* found.filter(isOf(generation));
        const last = found[SCAN_LIMIT - 1];
        if (!last) return;
        after = placeOf(projection as Collection, walk, last);
        await nextTurn();
      }
    })();
  }

  /** Waits for the projection to reach the present head of the log, and gives its generation. */
  private async caughtUp(name: string, { stale }: Freshness): Promise<number> {
    const checkpoint = checkpointOf(this.store, name);
    const head = stale ? undefined : await this.feed.poll();
    const deadline = performance.now() + this.waitMs;
    for (;;) {
      const progressed = this.feed.progressed.next();
      const { live } = (await checkpoint.read()) ?? {};
      if (head === undefined || (live && live.position >= head)) return live?.generation ?? 0;
      if (live?.failure) fail(stopped(name));
      if (performance.now() > deadline) fail(behind(name));
      await Promise.race([progressed, sleep(POLL_MS)]);
    }
  }
}

/** Hides what a node that slept through a rebuild has written and not yet removed. */
const isOf =
  (generation: number) =>
  (document: Document<unknown>): boolean =>
    document._generation >= generation;

function encodeCursor(place: readonly [Key, string]): string {
  return Buffer.from(JSON.stringify(place)).toString('base64url');
}

function decodeCursor(cursor: string): [Key, string] {
  try {
    const [key, id] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[];
    const isKey = typeof key === 'string' || typeof key === 'number';
    if (isKey && typeof id === 'string' && encodeCursor([key, id]) === cursor) return [key, id];
  } catch {
    // Not JSON, and so refused like any other text that is no cursor.
  }
  return fail(invalidField('cursor', 'must be the `next` of an earlier page'));
}

/** The same page with other items. */
export function mapList<From, To>(list: List<From>, convert: (item: From) => To): List<To> {
  return { items: list.items.map(convert), next: list.next };
}

/** A document without the store's own fields. */
export function fieldsOf<Fields>(document: Document<Fields>): Fields {
  const { _id, _generation, _position, ...fields } = document;
  return fields as Fields;
}
