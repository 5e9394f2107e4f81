import { hash } from 'node:crypto';
import { fail, invalidField } from '#ledger';
import { parseDecimal, ZERO } from '#money';
import { DEFAULT_PAGE_SIZE, type List, type Paging } from '#projections';
import type { AudienceFileQuery, AudienceRow, Dimension } from './audience.shapes.js';

const compare = <Value extends string | bigint>(a: Value, b: Value): number =>
  a < b ? -1 : Number(a > b);

export const inOrder =
  (by: readonly Dimension[]) =>
  (a: AudienceRow, b: AudienceRow): number =>
    by.reduce((order, dimension) => order || compare(a[dimension] ?? '', b[dimension] ?? ''), 0);

export function topOf(rows: AudienceRow[], { top, rankIn }: AudienceFileQuery): AudienceRow[] {
  if (top === undefined) return rows;
  const revenueOf = ({ revenue }: AudienceRow): bigint =>
    rankIn === undefined ? 0n : parseDecimal(revenue[rankIn] ?? ZERO);
  return rows
    .toSorted((a, b) => compare(revenueOf(b), revenueOf(a)) || b.accesses - a.accesses)
    .slice(0, top);
}

/** A resource's name is too long for a cursor, so that is a hash of the row's place. No row ever goes. */
export function pageOf(
  rows: readonly AudienceRow[],
  by: readonly Dimension[],
  { cursor, limit = DEFAULT_PAGE_SIZE }: Paging,
): List<AudienceRow> {
  const cursorOf = (row: AudienceRow): string =>
    hash('sha256', JSON.stringify(by.map((dimension) => row[dimension])), 'base64url');
  const start = cursor === undefined ? 0 : rows.findIndex((row) => cursorOf(row) === cursor) + 1;
  if (cursor !== undefined && start === 0)
    fail(invalidField('cursor', 'must be the `next` of an earlier page of the same report'));
  const items = rows.slice(start, start + limit);
  const last = start + limit < rows.length ? items.at(-1) : undefined;
  return { items, next: last && cursorOf(last) };
}
