import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * What the store keeps beside a document's own fields. Of two copies of a document, the later is
 * the one of the higher generation, or within a generation the one of the higher position.
 */
export interface Stamp {
  readonly _id: string;
  /** Which build of the collection wrote it. */
  readonly _generation: number;
  /** The last position (or revision) applied to it. */
  readonly _position: number;
}

/** Plain JSON under field names that the code chose: users' text is only ever a value. */
export type Document<Fields = object> = Fields & Stamp;

export interface Collection<Fields = object> {
  /** Lower-case letters, digits and underscores. */
  readonly name: string;
  /** The fields of each index, by its name. The store adds `_id` to each, to break ties. */
  readonly indexes?: Readonly<Record<string, readonly string[]>>;
  /** Top-level fields that hold decimals of six places, for a store that has a type for them. */
  readonly amounts?: readonly string[];
  /** Never set: it carries the documents' type. */
  readonly fields?: Fields;
}

/** What an indexed field holds. Every document has each such field, always of one type. */
export type Key = string | number;

/** A range of one index, so that no query can lack one. */
export interface Scan {
  /** Where absent, the scan is over every document in the order of `_id`. */
  readonly index?: string;
  /** Values for all of the index's fields but the last, which gives the order. */
  readonly equal?: readonly Key[];
  /** Bounds on the ordering field: greater than `above`, and at most `upTo`. */
  readonly above?: Key;
  readonly upTo?: Key;
  /** The ordering field and `_id` of the last document already seen. */
  readonly after?: readonly [Key, string];
  readonly limit: number;
}

export interface ScanPage<Fields = object> {
  readonly documents: Document<Fields>[];
  /** The limit or `PAGE_BYTES` ended the page, so the scan may go on. */
  readonly full: boolean;
}

/**
 * Documents that can be made again from the log. A collection that does not exist reads as empty.
 * Every call ends within a few seconds, if need be by throwing `StoreUnavailable`.
 */
export abstract class ReadStore {
  /** Makes the collection and its indexes, where they are missing. */
  abstract create(collection: Collection): Promise<void>;

  /** The documents that exist among these, in no particular order. */
  abstract get<Fields>(
    collection: Collection<Fields>,
    ids: readonly string[],
  ): Promise<Document<Fields>[]>;

  abstract scan<Fields>(collection: Collection<Fields>, scan: Scan): Promise<ScanPage<Fields>>;

  /**
   * Stores each document unless the same or a later copy is there. It is not atomic across
   * documents. A missing collection is made, perhaps without its indexes.
   */
  abstract put<Fields>(
    collection: Collection<Fields>,
    documents: readonly Document<Fields>[],
  ): Promise<void>;

  /** Stores the document only if the copy there has this stamp, or if neither exists. */
  abstract compareAndPut<Fields>(
    collection: Collection<Fields>,
    document: Document<Fields>,
    expected: Stamp | undefined,
  ): Promise<boolean>;

  /** Removes those of these documents that belong to the generation. */
  abstract remove(
    collection: Collection,
    ids: readonly string[],
    generation: number,
  ): Promise<void>;

  /**
   * Puts one collection in the place of another, in one step for readers. It does nothing unless
   * `source` exists with its indexes, which tells a built copy from one that a stray `put` made.
   */
  abstract replace(target: Collection, source: Collection): Promise<void>;

  abstract drop(name: string): Promise<void>;

  abstract names(): Promise<string[]>;

  /** Throws `StoreUnavailable`, with the reason, unless the store is fit to serve. */
  abstract check(): Promise<void>;

  abstract close(): Promise<void>;
}

/** The fields that a scan fixes, and the one that orders it. */
export function scanFields(
  collection: Collection,
  { index, equal = [] }: Pick<Scan, 'index' | 'equal'>,
): { fixed: readonly string[]; order: string } {
  const fields = index === undefined ? ['_id'] : collection.indexes?.[index];
  const order = fields?.[equal.length];
  if (order === undefined || fields?.length !== equal.length + 1) {
    throw new Error(`${collection.name} has no index ${String(index)} for ${equal.length} values`);
  }
  return { fixed: fields.slice(0, -1), order };
}

const SCAN_LIMIT = 1000;

/** Every document of a range, a page at a time. */
export async function* scanPages<Fields>(
  store: ReadStore,
  collection: Collection<Fields>,
  range: Omit<Scan, 'limit'> = {},
): AsyncGenerator<Document<Fields>[]> {
  for (let { after } = range; ;) {
    const { documents, full } = await store.scan(collection, {
      ...range,
      after,
      limit: SCAN_LIMIT,
    });
    yield documents;
    if (!full) return;
    after = placeOf(collection as Collection, range, documents.at(-1) as Document);
    // An embedded store answers at once, so a long scan would otherwise starve every request.
    await nextTurn();
  }
}

/** The `after` with which a scan goes on past this document. */
export function placeOf(
  collection: Collection,
  scan: Pick<Scan, 'index' | 'equal'>,
  document: Document,
): [Key, string] {
  return [Reflect.get(document, scanFields(collection, scan).order) as Key, document._id];
}
