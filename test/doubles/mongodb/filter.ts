import { Decimal128 } from 'mongodb';
import { unsupported } from './refusal.js';
import type { Fields } from './wire.js';

export interface Condition {
  readonly field: string;
  readonly operator: string;
  readonly value: unknown;
  readonly holds: (document: Fields) => boolean;
}

const COMPARISONS: Record<string, (order: number) => boolean> = {
  $eq: (order) => order === 0,
  $gt: (order) => order > 0,
  $lt: (order) => order < 0,
  $lte: (order) => order <= 0,
};

/** A filter as a list of conditions that must all hold. */
export function conditionsOf(filter: Fields): Condition[] {
  return Object.entries(filter).flatMap(([field, value]): Condition[] => {
    if (field === '$and') return (value as Fields[]).flatMap(conditionsOf);
    if (field === '$or') {
      const branches = (value as Fields[]).map(conditionsOf);
      const holds = (document: Fields) => branches.some((branch) => matches(document, branch));
      return [{ field, operator: field, value, holds }];
    }
    if (!/^\w+$/.test(field)) unsupported(`${field} in a filter`);
    const plain = typeof value !== 'object' || value === null || value instanceof Decimal128;
    return Object.entries(plain ? { $eq: value } : value).map(([operator, operand]) =>
      condition(field, operator, operand),
    );
  });
}

export function matches(document: Fields, conditions: readonly Condition[]): boolean {
  return conditions.every(({ holds }) => holds(document));
}

/** MongoDB's order: nothing, then numbers, then text. Decimals are compared as floats only. */
export function compare(left: unknown, right: unknown): number {
  if (typeof left === 'string' && typeof right === 'string') return compareText(left, right);
  return rank(left) - rank(right) || (rank(left) === 0 ? 0 : Number(left) - Number(right));
}

export function byFields(fields: readonly string[]): (left: Fields, right: Fields) => number {
  return (left, right) => {
    for (const field of fields) {
      const order = compare(left[field], right[field]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

function condition(field: string, operator: string, value: unknown): Condition {
  if (operator === '$in') {
    const values = new Set(value as unknown[]);
    return { field, operator, value, holds: (document) => values.has(document[field]) };
  }
  const accepts = COMPARISONS[operator] ?? unsupported(`the operator ${operator}`);
  const kind = rank(value);
  // A comparison never matches a value of another type.
  const holds = (document: Fields) =>
    rank(document[field]) === kind && accepts(compare(document[field], value));
  return { field, operator, value, holds };
}

function rank(value: unknown): number {
  if (value === undefined || value === null) return 0;
  if (typeof value === 'number' || value instanceof Decimal128) return 1;
  return typeof value === 'string' ? 2 : unsupported(`comparing ${JSON.stringify(value)}`);
}

const SURROGATE = /[\ud800-\udfff]/;

/** By UTF-8 bytes, which JavaScript's own order follows except around surrogates. */
function compareText(left: string, right: string): number {
  if (left === right) return 0;
  if (SURROGATE.test(left) || SURROGATE.test(right)) {
    return Buffer.compare(Buffer.from(left), Buffer.from(right));
  }
  return left < right ? -1 : 1;
}
