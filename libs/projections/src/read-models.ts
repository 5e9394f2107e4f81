import { setImmediate as nextTurn } from 'node:timers/promises';
import { fail, problem } from '#ledger';
import { type Collection, type Document, placeOf, type ReadStore, type Scan } from '#read-store';
import { checkpointOf } from './checkpoint.js';
import type { LogFeed } from './log-feed.js';
import {
  decodeCursor,
  DEFAULT_PAGE_SIZE,
  encodeCursor,
  type Freshness,
  type List,
  type Paging,
} from './paging.js';

/** Longer than a lease, so that queries ride out the death of its holder. */
const WAIT_MS = 5000;
const POLL_MS = 25;
const SCAN_LIMIT = 1000;
const MAX_SCANS_FOR_PAGE = 20;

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

  /** Those of a page's worth of documents that exist, by id. */
  async getMany<Fields>(
    projection: Collection<Fields>,
    ids: readonly string[],
    freshness: Freshness = {},
  ): Promise<Map<string, Document<Fields>>> {
    if (ids.length === 0) return new Map();
    const generation = await this.caughtUp(projection.name, freshness);
    const found = await this.store.get(projection, [...new Set(ids)]);
    return new Map(found.filter(isOf(generation)).map((document) => [document._id, document]));
  }

  /**
   * One page. The cursor is a place in the index, so rows that arrive meanwhile shift nothing.
   * Where `keep` drops very many documents, a page can be short or empty and still have a `next`.
   */
  async page<Fields>(
    projection: Collection<Fields>,
    walk: Walk,
    { cursor, limit = DEFAULT_PAGE_SIZE, stale }: Paging,
    keep: (document: Fields) => boolean = () => true,
  ): Promise<List<Document<Fields>>> {
    let after = cursor === undefined ? undefined : decodeCursor(cursor);
    const isCurrent = isOf(await this.caughtUp(projection.name, { stale }));
    const items: Document<Fields>[] = [];
    for (let scans = 0; scans < MAX_SCANS_FOR_PAGE; scans++) {
      const size = scans === 0 ? limit + 1 : SCAN_LIMIT;
      const found = await this.store.scan(projection, { ...walk, after, limit: size });
      for (const document of found) {
        if (isCurrent(document) && keep(document)) {
          if (items.length === limit) return { items, next: after && encodeCursor(after) };
          items.push(document);
        }
        after = placeOf(projection as Collection, walk, document);
      }
      if (found.length < size) return { items };
    }
    return { items, next: after && encodeCursor(after) };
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

  /** Ends when the projection has every event that is in the log now. */
  async catchUp({ name }: Pick<Collection, 'name'>): Promise<void> {
    await this.caughtUp(name, {});
  }

  /** The position up to which the projection is whole. Later documents may be there, with gaps. */
  async reach({ name }: Pick<Collection, 'name'>, freshness: Freshness): Promise<number> {
    if (!freshness.stale) await this.caughtUp(name, freshness);
    return (await checkpointOf(this.store, name).read())?.live.position ?? this.feed.log.start;
  }

  /** Waits for the projection to reach the present head of the log, and gives its generation. */
  private async caughtUp(name: string, { stale }: Freshness): Promise<number> {
    const checkpoint = checkpointOf(this.store, name);
    const head = stale ? undefined : await this.feed.poll();
    const deadline = performance.now() + this.waitMs;
    for (;;) {
      const seen = this.feed.progressed.count;
      const { live } = (await checkpoint.read()) ?? {};
      if (head === undefined || (live && live.position >= head)) return live?.generation ?? 0;
      if (live?.failure) fail(stopped(name));
      if (performance.now() > deadline) fail(behind(name));
      await this.feed.progressed.firedSince(seen, POLL_MS);
    }
  }
}

/** Hides what a node that slept through a rebuild has written and not yet removed. */
const isOf =
  (generation: number) =>
  (document: Document<unknown>): boolean =>
    document._generation >= generation;

/** A document without the store's own fields. */
export function fieldsOf<Fields>(document: Document<Fields>): Fields {
  const { _id, _generation, _position, ...fields } = document;
  return fields as Fields;
}
