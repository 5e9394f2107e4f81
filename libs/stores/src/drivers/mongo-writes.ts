import {
  type AnyBulkWriteOperation,
  type Collection,
  MongoBulkWriteError,
  MongoServerError,
} from 'mongodb';
import { MongoCode } from './mongo-errors.js';
import type { MongoCall } from './mongo.js';

/**
 * A value for a filter. Text there is never an operator or a path, but an object would be, and
 * types do not stop one that came in as JSON.
 */
export function literal<Value extends string | number>(value: Value): Value {
  if (typeof value === 'string' || typeof value === 'number') return value;
  throw new TypeError('Only text or a number can be looked up');
}

/**
 * Makes one write for each item, in any order, and gives the items whose `_id` was taken. The
 * driver's error shows only the first failure, so each one is looked at here.
 */
export async function writeEach<Item, Stored extends { _id: string }>(
  collection: Collection<Stored>,
  items: readonly Item[],
  write: (item: Item) => AnyBulkWriteOperation<Stored>,
  call: MongoCall,
): Promise<Item[]> {
  if (items.length === 0) return [];
  try {
    await collection.bulkWrite(items.map(write), { ...call, ordered: false });
    return [];
  } catch (error) {
    if (!(error instanceof MongoBulkWriteError) || error.result.getWriteConcernError()) throw error;
    const failures = [error.writeErrors].flat();
    // With no failure of a single write, it is the whole command that failed.
    if (failures.length === 0) throw error;
    const other = failures.find(({ code }) => code !== MongoCode.DuplicateKey);
    if (other) throw new MongoServerError({ code: other.code, message: other.errmsg });
    return failures.map(({ index }) => items[index] as Item);
  }
}
