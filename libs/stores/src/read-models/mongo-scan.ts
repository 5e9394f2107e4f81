import type { Document as Filter } from 'mongodb';
import { identifier } from './identifier.js';
import { toStoredKey } from './mongo-documents.js';
import { type Collection, type Key, type Scan, scanFields } from './read-store.js';

export type IndexKey = Record<string, 1>;

export function indexKey(fields: readonly string[]): IndexKey {
  return Object.fromEntries([...fields, '_id'].map((field) => [identifier(field), 1]));
}

/**
 * The index of a scan, and the ranges of it to read in turn. Past a document come the rest of its
 * ties, and then the greater keys. As one filter with `$or`, it would be up to the planner whether
 * a deep page seeks to its start or scans up to it; a plain range leaves no choice.
 */
export function planScan(
  collection: Collection,
  scan: Scan,
): { index: IndexKey; sort: IndexKey; ranges: Filter[] } {
  const { fixed, order } = scanFields(collection, scan);
  const { equal = [], above, upTo, after } = scan;
  const where = (field: string, operator: string, key: Key | undefined): Filter[] =>
    key === undefined ? [] : [{ [field]: { [operator]: toStoredKey(collection, field, key) } }];

  const bounds = [
    ...fixed.flatMap((field, place) => where(field, '$eq', equal[place])),
    ...where(order, '$gt', above),
    ...where(order, '$lte', upTo),
  ];
  if (fixed.some((_, place) => equal[place] === undefined)) {
    // Leaving the condition out would show one caller the documents of all.
    throw new TypeError(`A scan of ${collection.name} lacks a value`);
  }
  const ranges = [[...bounds, ...where(order, '$gt', after?.[0])]];
  if (after && order !== '_id') {
    ranges.unshift([...bounds, ...where(order, '$eq', after[0]), ...where('_id', '$gt', after[1])]);
  }
  return {
    index: indexKey([...fixed, order]),
    sort: indexKey([order]),
    ranges: ranges.map((conditions) => (conditions.length > 0 ? { $and: conditions } : {})),
  };
}
