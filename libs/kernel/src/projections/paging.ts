import { fail, invalidField } from '#kernel/ledger';
import type { Key } from '#stores/read-models';

export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 1000;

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

export function encodeCursor(place: readonly [Key, string]): string {
  return Buffer.from(JSON.stringify(place)).toString('base64url');
}

export function decodeCursor(cursor: string): [Key, string] {
  try {
    const [key, id] = JSON.parse(Buffer.from(cursor, 'base64url').toString()) as unknown[];
    const isKey = typeof key === 'string' || typeof key === 'number';
    if (isKey && typeof id === 'string' && encodeCursor([key, id]) === cursor) return [key, id];
  } catch {
    // Not JSON, and so refused like any other text that is no cursor.
  }
  return fail(invalidField('cursor', 'must be the `next` of an earlier page'));
}

/** A page of a map that is in memory, in the order of its keys. */
export function pageOfMap<Item>(
  map: ReadonlyMap<string, Item>,
  { cursor, limit = DEFAULT_PAGE_SIZE }: Paging,
): List<Item> {
  const after = cursor === undefined ? '' : decodeCursor(cursor)[1];
  const keys = [...map.keys()].filter((key) => key > after).sort();
  const last = keys.length > limit ? keys[limit - 1] : undefined;
  return {
    items: keys.slice(0, limit).map((key) => map.get(key) as Item),
    next: last && encodeCursor([last, last]),
  };
}

/** A page of rows that are in memory, in their own order. None may ever be removed, since a cursor is a row's key. */
export function pageOfRows<Row extends { readonly key: string }>(
  rows: readonly Row[],
  { cursor, limit = DEFAULT_PAGE_SIZE }: Paging,
): List<Row> {
  const start = cursor === undefined ? 0 : rows.findIndex(({ key }) => key === cursor) + 1;
  if (cursor !== undefined && start === 0)
    fail(invalidField('cursor', 'must be the `next` of an earlier page of the same report'));
  const items = rows.slice(start, start + limit);
  return { items, next: start + limit < rows.length ? items.at(-1)?.key : undefined };
}

/** The same page with other items. */
export function mapList<From, To>(
  list: List<From>,
  convert: (item: From, index: number) => To,
): List<To> {
  return { items: list.items.map(convert), next: list.next };
}
