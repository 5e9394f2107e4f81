import { Decimal128 } from 'mongodb';
import { literal } from '#storage';
import type { Collection, Document, Key, Stamp } from './read-store.js';

export type Stored = Stamp & Record<string, unknown>;

/** Decimal128 holds 34 digits, and within these bounds gives back the text that it was given. */
const AMOUNT = /^-?\d{1,28}(\.\d{1,6})?$/;

export function toStored({ name, amounts = [] }: Collection, document: Document<unknown>): Stored {
  // JSON refuses a `bigint`, which BSON would wrap silently, and leaves what SQLite would keep.
  const stored = JSON.parse(JSON.stringify(document)) as Stored;
  [stored._id, stored._generation, stored._position].forEach(literal);
  for (const field of amounts) {
    const value = stored[field];
    if (value === undefined || value === null) continue;
    // Anything else would be left out of a report's sum without a word.
    if (!isAmount(value)) throw new TypeError(`${name}.${field} is not a decimal of six places`);
    stored[field] = Decimal128.fromString(value);
  }
  return stored;
}

export function fromStored<Fields>(stored: Stored): Document<Fields> {
  for (const [field, value] of Object.entries(stored)) {
    if (value instanceof Decimal128) stored[field] = value.toString();
  }
  return stored as Document<Fields>;
}

/** A key in the type that its field is stored in, since MongoDB compares only like with like. */
export function toStoredKey({ amounts }: Collection, field: string, key: Key): Key | Decimal128 {
  return amounts?.includes(field) && isAmount(key) ? Decimal128.fromString(key) : literal(key);
}

const isAmount = (value: unknown): value is string =>
  typeof value === 'string' && AMOUNT.test(value);
