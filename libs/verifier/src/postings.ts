import { millionths } from './arithmetic.js';
import { Fault } from './findings.js';

export type Posting = readonly [from: string, to: string, amount: bigint, currency: string];

export interface Movement {
  readonly book: string;
  readonly currency: string;
  readonly amount: bigint;
}

export const memberBook = (member: string, kind: string): string => `member:${member}:${kind}`;
export const resourceBook = (owner: string, resource: string): string =>
  `resource:${owner}:${resource}`;

export const reversed = (postings: readonly Posting[]): Posting[] =>
  postings.map(([from, to, amount, currency]) => [to, from, amount, currency]);

const isBook = (name: unknown): name is string =>
  typeof name === 'string' &&
  /^((customer|member|resource):[^\s:]+|operator|transit):[^\s:]+$/.test(name);

export function postingsIn({ postings = [] }: { postings?: unknown }): Posting[] {
  return (postings as Record<string, unknown>[]).map(({ from, to, amount, currency }) => {
    if (isBook(from) && isBook(to) && typeof currency === 'string')
      return [from, to, millionths(amount), currency];
    throw new Fault('event_malformed', 'A posting lacks a book or a currency');
  });
}

/** What postings come to for each book that they name, even where that is nothing. */
export function movementsOf(postings: readonly Posting[]): Movement[] {
  const net = new Map<string, Movement>();
  const move = (book: string, currency: string, amount: bigint): void => {
    const key = `${book} ${currency}`;
    net.set(key, { book, currency, amount: amount + (net.get(key)?.amount ?? 0n) });
  };
  for (const [from, to, amount, currency] of postings) {
    move(from, currency, -amount);
    move(to, currency, amount);
  }
  return [...net.values()];
}
