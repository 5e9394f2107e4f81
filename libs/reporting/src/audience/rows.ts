import { hash } from 'node:crypto';
import type { Document } from '#stores/read-models';
import type { Access } from './audience.projection.js';
import {
  AudienceFileQuery,
  AudienceReply,
  AudienceRow,
  type Dimension,
} from './audience.shapes.js';
import type { Selection } from './selection.js';
import { Tally } from './tally.js';

/** A row keeps only this much of a long resource's name, and reads the rest when it is sent. */
const KEPT_NAME_LENGTH = 256;
/** Estimates of what a row and an id take on the heap. */
const ROW_BYTES = 1000;
const ID_BYTES = 100;

export interface Row {
  /** A hash of its place in the grouping, which is its cursor too. */
  readonly key: string;
  readonly place: Partial<Record<Dimension, string>>;
  /** Where its resource's name was cut short, the access that has all of it. */
  readonly namedBy?: string;
  readonly tally: Tally;
}

/** A report's rows as they are counted. It holds each row's visitors, but never the accesses. */
export class Rows {
  readonly total: Tally;
  /** About what it takes on the heap. */
  bytes = 0;
  private readonly rows = new Map<string, Row>();

  constructor(private readonly selection: Pick<Selection, 'by' | 'viewpoint'>) {
    this.total = new Tally(selection.viewpoint);
  }

  add(access: Document<Access>): void {
    const values = this.selection.by.map((dimension) => access[dimension] || undefined);
    const key = hash('sha256', JSON.stringify(values), 'base64url');
    const { tally } = this.rows.get(key) ?? this.addRow(key, access);
    const before = tally.size + this.total.size;
    tally.add(access);
    this.total.add(access);
    this.bytes += (tally.size + this.total.size - before) * ID_BYTES;
  }

  /** In the order of the grouping, or the first few by rank. */
  sorted({ top, rankIn }: Pick<AudienceFileQuery, 'top' | 'rankIn'>): Row[] {
    const { by } = this.selection;
    const rows = [...this.rows.values()].sort(
      (a, b) =>
        by.reduce((order, each) => order || compare(a.place[each] ?? '', b.place[each] ?? ''), 0) ||
        compare(a.key, b.key),
    );
    if (top === undefined) return rows;
    const revenueOf = ({ tally }: Row): bigint =>
      rankIn === undefined ? 0n : tally.revenueIn(rankIn);
    return rows
      .sort((a, b) => compare(revenueOf(b), revenueOf(a)) || b.tally.accesses - a.tally.accesses)
      .slice(0, top);
  }

  private addRow(key: string, access: Document<Access>): Row {
    const { by, viewpoint } = this.selection;
    const place: Row['place'] = Object.fromEntries(
      by.map((each) => [each, access[each] || undefined]),
    );
    const { resource = '' } = place;
    const isLong = resource.length > KEPT_NAME_LENGTH;
    // A plain slice would keep the whole string alive.
    if (isLong) place.resource = Buffer.from(resource.slice(0, KEPT_NAME_LENGTH)).toString();
    const namedBy = isLong ? (access.redelivers ?? access._id) : undefined;
    const row = { key, place, namedBy, tally: new Tally(viewpoint) };
    this.rows.set(key, row);
    this.bytes += ROW_BYTES + (place.resource?.length ?? 0);
    return row;
  }
}

const compare = <Value extends string | bigint>(a: Value, b: Value): number =>
  a < b ? -1 : Number(a > b);

export interface AudienceReport extends Omit<AudienceReply, 'items' | 'next'> {
  readonly rows: readonly Row[];
  /** Some of the rows as they are sent. */
  itemsOf(rows: readonly Row[]): AsyncGenerator<AudienceRow>;
  /** Gives back the memory that the report counts for. */
  release(): void;
}
