import { UUID } from 'mongodb';
import { byFields, type Condition, conditionsOf, matches } from './filter.js';
import { Refusal, unsupported } from './refusal.js';
import { SortedIndex } from './sorted-index.js';
import type { Fields } from './wire.js';

export interface Query {
  readonly filter?: Fields;
  readonly sort?: Fields;
  readonly hint?: Fields;
  readonly limit?: number;
}

export class StoredCollection {
  readonly uuid = new UUID();
  private readonly documents = new Map<unknown, Fields>();
  private readonly byId = new SortedIndex(['_id'], []);
  readonly indexes = [this.byId];

  /** `examined` is told of each document that a search looks at. */
  constructor(private readonly examined: () => void) {}

  createIndex(key: Fields): void {
    if (this.indexOn(key)) return;
    this.indexes.push(new SortedIndex(ascendingFields(key), this.documents.values()));
  }

  insert(document: Fields): void {
    if (typeof document._id !== 'string') unsupported('an _id that is not text');
    if (this.documents.has(document._id)) throw new Refusal(11000, 'E11000 duplicate key error');
    this.documents.set(document._id, document);
    for (const index of this.indexes) index.add(document);
  }

  remove(document: Fields): void {
    this.documents.delete(document._id);
    for (const index of this.indexes) index.remove(document);
  }

  find({ filter = {}, sort = {}, hint, limit = 0 }: Query): Fields[] {
    const conditions = conditionsOf(filter);
    const order = ascendingFields(sort);
    const ids = hint ? undefined : idsOf(conditions);
    const index = this.chooseIndex(conditions, hint);
    const unfixed = (fields: readonly string[]) =>
      fields.filter((field) => !conditions.some(isEqualityOn(field))).join();
    const inOrder = order.length === 0 || (!ids && unfixed(index.fields) === unfixed(order));

    const found: Fields[] = [];
    for (const document of ids?.map((id) => this.documents.get(id)) ?? index.walk(conditions)) {
      this.examined();
      if (!document || !matches(document, conditions)) continue;
      if (found.push(document) === limit && inOrder) break;
    }
    return inOrder ? found : found.sort(byFields(order)).slice(0, limit || undefined);
  }

  private chooseIndex(conditions: readonly Condition[], hint?: Fields): SortedIndex {
    if (!hint) {
      const fits = ({ fields }: SortedIndex) => conditions.some(({ field }) => field === fields[0]);
      return this.indexes.find(fits) ?? this.byId;
    }
    const index = this.indexOn(hint);
    if (!index) throw new Refusal(2, 'The hint names no index of this collection');
    return index;
  }

  private indexOn(key: Fields): SortedIndex | undefined {
    return this.indexes.find(({ fields }) => fields.join() === ascendingFields(key).join());
  }
}

const isEqualityOn =
  (name: string) =>
  ({ field, operator }: Condition): boolean =>
    field === name && operator === '$eq';

function idsOf(conditions: readonly Condition[]): unknown[] | undefined {
  const one = conditions.find(isEqualityOn('_id'));
  if (one) return [one.value];
  const many = conditions.find(({ field, operator }) => field === '_id' && operator === '$in');
  return many && [...new Set(many.value as unknown[])];
}

function ascendingFields(key: Fields): string[] {
  if (Object.values(key).some((direction) => direction !== 1)) unsupported('a descending order');
  return Object.keys(key);
}
