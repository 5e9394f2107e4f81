import { Query } from '@nestjs/cqrs';
import { MAX_PAGE_SIZE } from '#kernel/projections';
import { Count, Flag, NestedList, OPTIONAL, Text } from './fields.js';
import type { Shape } from './shape.js';

/** For a route that takes no fields. */
export class Nothing {
  declare private readonly nothing: never;
}

const Stale = () => Flag('Answer at once, though the latest commands may be missing', OPTIONAL);
const Cursor = () => Text('The `next` of the page before', OPTIONAL);
const Limit = () =>
  Count('Items on a page; 100 where absent', { min: 1, max: MAX_PAGE_SIZE, optional: true });

export class FreshnessQuery {
  @Stale() stale?: boolean;
}

export class PageQuery extends FreshnessQuery {
  @Cursor() cursor?: string;
  @Limit() limit?: number;
}

/** A query for one thing. */
export class ItemQuery<Result> extends Query<Result> {
  @Stale() stale?: boolean;
}

/** A query for a page of a list. */
export class PagedQuery<Result> extends ItemQuery<Result> {
  @Cursor() cursor?: string;
  @Limit() limit?: number;
}

const lists = new Map<Shape, Shape>();

/** Describes a page of items, for OpenAPI. */
export function ListOf(item: Shape): Shape {
  class List {
    @NestedList('In a stable order', item) items!: object[];
    @Text('Where there are more, the `cursor` for them', OPTIONAL) next?: string;
  }
  Object.defineProperty(List, 'name', { value: `${item.name.replace(/Reply$/, '')}List` });
  if (!lists.has(item)) lists.set(item, List);
  return lists.get(item) as Shape;
}
