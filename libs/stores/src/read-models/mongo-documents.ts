import { Decimal128 } from 'mongodb';
import { literal } from '#stores/drivers';
import type { Collection, Document, Key, Stamp } from './read-store.js';

export type Stored = Stamp & Record<string, unknown>;

const AMOUNT = /^-?\d+(\.\d{1,6})?$/;
/** Decimal128 holds 34 digits, and within these bounds gives back the text that it was given. */
const EXACT_AMOUNT = /^-?\d{1,28}(\.|$)/;
/** Holds the text of each amount that is too large for that. Its own field is then rounded. */
const EXACT = '_exact';

export function toStored({ name, amounts = [] }: Collection, document: Document<unknown>): Stored {
  // JSON refuses a `bigint`, which BSON would wrap silently, and leaves what SQLite would keep.
  const stored = JSON.parse(JSON.stringify(document)) as Stored;
  [stored._id, stored._generation, stored._position].forEach(literal);
  for (const field of amounts) {
    const value = stored[field];
    if (value === undefined || value === null) continue;
    // Anything else would be left out of a report's sum without a word.
    if (!isAmount(value)) throw new TypeError(`${name}.${field} is not a decimal of six places`);
    stored[field] = toDecimal128(value);
    if (!EXACT_AMOUNT.test(value)) stored[EXACT] = { ...(stored[EXACT] as object), [field]: value };
  }
  return stored;
}

export function fromStored<Fields>(stored: Stored): Document<Fields> {
  for (const [field, value] of Object.entries(stored)) {
    if (value instanceof Decimal128) stored[field] = value.toString();
  }
  if (!(EXACT in stored)) return stored as Document<Fields>;
  const { [EXACT]: exact, ...rounded } = stored;
  return { ...rounded, ...(exact as object) } as Document<Fields>;
}

/** A key in the type that its field is stored in, since MongoDB compares only like with like. */
export function toStoredKey({ amounts }: Collection, field: string, key: Key): Key | Decimal128 {
  return amounts?.includes(field) && isAmount(key) ? toDecimal128(key) : literal(key);
}

const isAmount = (value: unknown): value is string =>
  typeof value === 'string' && AMOUNT.test(value);

const toDecimal128 = (amount: string): Decimal128 =>
  EXACT_AMOUNT.test(amount)
    ? Decimal128.fromString(amount)
    : Decimal128.fromStringWithRounding(amount);
