/**
 * The chart of accounts. A posting moves money between two books, and a positive balance is money
 * that is owed to the book's owner.
 */

/** A statement's columns are the movements of a member's books, so refunds need no rule of their own. */
export const MEMBER_BOOKS = [
  'sales',
  'purchases',
  'retail',
  'fees',
  'adjustments',
  'funding',
  'spent',
] as const;

export type MemberBookKind = (typeof MEMBER_BOOKS)[number];

export const customerBook = (home: string, account: string): string =>
  `customer:${home}:${account}`;

export const memberBook = (member: string, kind: MemberBookKind): string =>
  `member:${member}:${kind}`;

export const OPERATOR_FEES = 'operator:fees';

/** Holds what has left one account and not yet reached another. */
export const IN_TRANSIT = 'transit:transfers';

export type Book =
  | { readonly owner: 'customer'; readonly member: string; readonly account: string }
  | { readonly owner: 'member'; readonly member: string; readonly kind: string }
  /** A feature keeps it for something of a member's, under the name `KIND:MEMBER:ID`. */
  | {
      readonly owner: 'feature';
      readonly kind: string;
      readonly member: string;
      readonly id: string;
    }
  | { readonly owner: 'operator' | 'transit' };

export function parseBook(name: string): Book {
  const [owner, member, last] = partsOf(name);
  if (owner === 'customer') return { owner, member, account: last };

  if (owner === 'operator' || owner === 'transit') return { owner };
  if (last === '') throw new Error(`Not a book: ${name}`);
  return owner === 'member'
    ? { owner, member, kind: last }
    : { owner: 'feature', kind: owner, member, id: last };
}

/** Each book of each charge is parsed several times, and `split` is slow. */
function partsOf(name: string): [string, string, string] {
  const first = name.indexOf(':');
  const second = name.indexOf(':', first + 1);
  if (first < 0) return [name, '', ''];
  if (second < 0) return [name.slice(0, first), name.slice(first + 1), ''];
  return [name.slice(0, first), name.slice(first + 1, second), name.slice(second + 1)];
}
