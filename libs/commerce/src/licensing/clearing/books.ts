import { parseBook } from '#kernel/ledger';

/** A licensed resource's own account. It may go negative, so paying from it takes no write either. */
export const resourceBook = (owner: string, resource: string): string =>
  `resource:${owner}:${resource}`;

/** What a home owes for runs, until it is cleared. */
export const meteredBook = (home: string): string => `member:${home}:metered`;

/** The other side of the cash for which metered balances are cleared. Only rounding stays in it. */
export const OPERATOR_EXCHANGE = 'operator:exchange';

/** Takes up metered balances as they are cleared. They sum to zero, so it is empty afterwards. */
export const IN_CLEARING = 'transit:clearing';

/** Whose a book is, if it is a resource's or a home's metered one. */
export function meteringBookOf(name: string): { member: string; resource?: string } | undefined {
  const book = parseBook(name);
  if (book.owner === 'feature' && book.kind === 'resource')
    return { member: book.member, resource: book.id };
  return book.owner === 'member' && book.kind === 'metered' ? { member: book.member } : undefined;
}
