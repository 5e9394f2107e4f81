import { allowOnly, describeRefusal, Refusal, unsupported } from './refusal.js';
import type { StoredCollection } from './stored-collection.js';
import type { Fields } from './wire.js';

/** What one statement of an `insert`, `update` or `delete` did. */
interface Outcome {
  readonly count: number;
  readonly upsertedId?: unknown;
}

export type Write = (collection: StoredCollection, statement: Fields) => Outcome;

export const insert: Write = (collection, document) => {
  collection.insert(document);
  return { count: 1 };
};

export const update: Write = (collection, statement) => {
  allowOnly(statement, ['q', 'u', 'upsert', 'multi'], 'an update');
  const { q: filter, u: change } = statement as { q: Fields; u: Fields };
  if (statement.multi || Array.isArray(change)) unsupported('this kind of update');
  const isReplacement = !Object.keys(change).some((field) => field.startsWith('$'));
  if (!isReplacement) allowOnly(change, ['$set'], 'an update');

  const [old] = collection.find({ filter, limit: 1 });
  if (!old && !statement.upsert) return { count: 0 };
  if (!old && !isReplacement) unsupported('an upsert with $set');
  const _id = (old ?? filter)._id;
  const next = isReplacement ? { _id, ...change } : { ...old, ...(change.$set as Fields) };
  if (next._id !== _id) throw new Refusal(66, 'An update cannot change _id');
  if (old) collection.remove(old);
  collection.insert(next);
  return { count: 1, upsertedId: old ? undefined : _id };
};

export const remove: Write = (collection, statement) => {
  allowOnly(statement, ['q', 'limit'], 'a delete');
  const { q: filter, limit } = statement as { q: Fields; limit: number };
  const found = collection.find({ filter, limit });
  for (const document of found) collection.remove(document);
  return { count: found.length };
};

/** Carries out a command's statements, and gives its reply. */
export function writeAll(
  statements: readonly Fields[],
  ordered: boolean,
  write: (statement: Fields, index: number) => Outcome,
): Fields {
  let n = 0;
  const upserted: Fields[] = [];
  const writeErrors: Fields[] = [];
  for (const [index, statement] of statements.entries()) {
    try {
      const { count, upsertedId } = write(statement, index);
      n += count;
      if (upsertedId !== undefined) upserted.push({ index, _id: upsertedId });
    } catch (error) {
      writeErrors.push({ index, ...describeRefusal(error) });
      if (ordered) break;
    }
  }
  const unlessEmpty = (list: Fields[]) => (list.length > 0 ? list : undefined);
  return { n, upserted: unlessEmpty(upserted), writeErrors: unlessEmpty(writeErrors) };
}
