import { fail, problem } from '#kernel/ledger';
import {
  type Collection,
  type Document,
  placeOf,
  type ReadStore,
  type Scan,
  scanPages,
} from '#stores/read-models';
import { checkpointOf, type Copy } from './checkpoint.js';
import type { LogFeed } from './log-feed.js';
import {
  decodeCursor,
  DEFAULT_PAGE_SIZE,
  encodeCursor,
  type Freshness,
  type List,
  type Paging,
} from './paging.js';
import type { Projection } from './projection.js';

/** Longer than a lease, so that queries ride out the death of its holder. */
const WAIT_MS = 5000;
const POLL_MS = 25;
const SCAN_LIMIT = 1000;
const MAX_SCANS_FOR_PAGE = 20;
/** A page of large documents ends early, at this many times `PAGE_BYTES`. */
const MAX_FULL_SCANS_IN_PAGE = 4;

const behind = (name: string) =>
  problem(
    'projection_behind',
    503,
    `The ${name} projection has not caught up. Try again, or ask with stale=true.`,
  );

const beingBuilt = (name: string) =>
  problem(
    'projection_behind',
    503,
    `The ${name} projection is being built anew. Try again. The operator can see how far it has come.`,
  );
// The event is named to the operator only: it may belong to another member.
const stopped = (name: string) =>
  problem(
    'projection_failed',
    503,
    `The ${name} projection has stopped at an event. The operator can see which and rebuild it.`,
  );

type Versioned = Pick<Projection, 'name' | 'version'>;

/** A projection, as far as a query needs to know it. */
export type Queried<Fields> = Collection<Fields> & Versioned;

export type IndexRange = Omit<Scan, 'after' | 'limit'>;

/** The query side. A query sees every command that any node acknowledged before it. */
export class ReadModels {
  constructor(
    private readonly store: ReadStore,
    private readonly feed: LogFeed,
    private readonly waitMs = WAIT_MS,
  ) {}

  async get<Fields>(
    projection: Queried<Fields>,
    id: string,
    freshness: Freshness = {},
  ): Promise<Document<Fields> | undefined> {
    const copy = await this.caughtUp(projection, freshness);
    return (await this.store.get(projection, [id])).find(isOf(copy));
  }

  /** Looks documents up by id, up to a page of them. Missing ones are left out. */
  async getMany<Fields>(
    projection: Queried<Fields>,
    ids: readonly string[],
    freshness: Freshness = {},
  ): Promise<Map<string, Document<Fields>>> {
    if (ids.length === 0) return new Map();
    const copy = await this.caughtUp(projection, freshness);
    const found = await this.store.get(projection, [...new Set(ids)]);
    return new Map(found.filter(isOf(copy)).map((document) => [document._id, document]));
  }

  /**
   * One page. The cursor is a place in the index, so rows that arrive meanwhile shift nothing.
   * Where documents are large, or `keep` drops very many, a page can be short or empty and still have a `next`.
   */
  async page<Fields>(
    projection: Queried<Fields>,
    range: IndexRange,
    { cursor, limit = DEFAULT_PAGE_SIZE, stale }: Paging,
    keep: (document: Fields) => boolean = () => true,
  ): Promise<List<Document<Fields>>> {
    let after = cursor === undefined ? undefined : decodeCursor(cursor);
    const isCurrent = isOf(await this.caughtUp(projection, { stale }));
    const items: Document<Fields>[] = [];
    let fullScans = 0;
    for (let scans = 0; scans < MAX_SCANS_FOR_PAGE; scans++) {
      const size = scans === 0 ? limit + 1 : SCAN_LIMIT;
      const { documents, full } = await this.store.scan(projection, {
        ...range,
        after,
        limit: size,
      });
      const before = items.length;
      for (const document of documents) {
        if (isCurrent(document) && keep(document)) {
          if (items.length === limit) return { items, next: after && encodeCursor(after) };
          items.push(document);
        }
        after = placeOf(projection as Collection, range, document);
      }
      if (!full) return { items };
      // Bytes ended the scan, so its share of the documents counts against the page's own bound.
      if (documents.length < size) fullScans += (items.length - before) / documents.length;
      if (fullScans >= MAX_FULL_SCANS_IN_PAGE) break;
    }
    return { items, next: after && encodeCursor(after) };
  }

  /** Every document of an index range. It waits before it returns, so a caller can still answer 503. */
  async all<Fields>(
    projection: Queried<Fields>,
    range: IndexRange,
    { stale }: Freshness = {},
  ): Promise<AsyncGenerator<Document<Fields>>> {
    const { store } = this;
    const copy = await this.caughtUp(projection, { stale });
    const isUnchanged = async () => {
      const { live } = (await checkpointOf(store, projection.name).read()) ?? {};
      return copy === undefined || (live !== undefined && live.position >= copy.position);
    };
    return (async function* () {
      let pages = 0;
      for await (const documents of scanPages(store, projection, range)) {
        // Read models that were discarded meanwhile would end the scan early, and pass for all of it.
        if (pages++ > 0 && !(await isUnchanged())) fail(behind(projection.name));
        yield* documents.filter(isOf(copy));
      }
    })();
  }

  /** Resolves once the projection has every event that is in the log now. */
  async catchUp(projection: Versioned): Promise<void> {
    await this.caughtUp(projection, {});
  }

  /** The position up to which the projection is whole. Later documents may be there, with gaps. */
  async reach(projection: Versioned, freshness: Freshness): Promise<number> {
    return (await this.caughtUp(projection, freshness))?.position ?? this.feed.log.start;
  }

  /**
   * Waits for the projection to reach the present head of the log, and gives the copy in use. One of an
   * earlier version may lack fields, so it does not do even for a stale answer. A later one only adds.
   */
  private async caughtUp(
    { name, version }: Versioned,
    { stale }: Freshness,
  ): Promise<Copy | undefined> {
    const checkpoint = checkpointOf(this.store, name);
    const head = stale ? undefined : await this.feed.poll();
    const deadline = performance.now() + this.waitMs;
    for (;;) {
      const seen = this.feed.progressed.count;
      const { live, next } = (await checkpoint.read()) ?? {};
      const usable = !live || (live.version >= version && !live.unsound);
      if (usable && (head === undefined || (live && live.position >= head))) return live;
      if (usable ? live?.failure : next?.failure) fail(stopped(name));
      if (stale || performance.now() > deadline) fail(usable ? behind(name) : beingBuilt(name));
      await this.feed.progressed.firedSince(seen, POLL_MS);
    }
  }
}

/** Hides what a node that slept through a rebuild has written and not yet removed. */
const isOf =
  (copy: Copy | undefined) =>
  (document: Document<unknown>): boolean =>
    document._generation >= (copy?.generation ?? 0);

/** A document without the store's own fields. */
export function fieldsOf<Fields>(document: Document<Fields>): Fields {
  const { _id, _generation, _position, ...fields } = document;
  return fields as Fields;
}
