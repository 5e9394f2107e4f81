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
  'metered',
] as const;

export type MemberBookKind = (typeof MEMBER_BOOKS)[number];

export const customerBook = (home: string, account: string): string =>
  `customer:${home}:${account}`;

export const memberBook = (member: string, kind: MemberBookKind): string =>
  `member:${member}:${kind}`;

/** A licensed resource's own account. It may go negative, so paying from it takes no write either. */
export const resourceBook = (owner: string, resource: string): string =>
  `resource:${owner}:${resource}`;

export const OPERATOR_FEES = 'operator:fees';

/** The other side of the cash for which metered balances are cleared. Only rounding stays in it. */
export const OPERATOR_EXCHANGE = 'operator:exchange';

/** Holds what has left one account and not yet reached another. */
export const IN_TRANSIT = 'transit:transfers';

/** Takes up metered balances as they are cleared. They sum to zero, so it is empty afterwards. */
export const IN_CLEARING = 'transit:clearing';

export type Book =
  | { readonly owner: 'customer'; readonly member: string; readonly account: string }
  | { readonly owner: 'member'; readonly member: string; readonly kind: MemberBookKind }
  | { readonly owner: 'resource'; readonly member: string; readonly resource: string }
  | { readonly owner: 'operator' | 'transit' };

export function parseBook(name: string): Book {
  const [owner, member, last] = partsOf(name);
  if (owner === 'customer') return { owner, member, account: last };
  if (owner === 'resource') return { owner, member, resource: last };
  if (owner === 'operator' || owner === 'transit') return { owner };
  const kind = MEMBER_BOOKS.find((each) => each === last);
  if (owner === 'member' && kind) return { owner, member, kind };
  throw new Error(`Not a book: ${name}`);
}

/** Each book of each charge is parsed several times, and `split` is slow. */
function partsOf(name: string): [string, string, string] {
  const first = name.indexOf(':');
  const second = name.indexOf(':', first + 1);
  if (first < 0) return [name, '', ''];
  if (second < 0) return [name.slice(0, first), name.slice(first + 1), ''];
  return [name.slice(0, first), name.slice(first + 1, second), name.slice(second + 1)];
}
