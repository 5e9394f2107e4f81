import { MAX_PAGE_SIZE } from '#kernel/projections';
import { Count, Flag, NestedList, OPTIONAL, Text } from './fields.js';
import type { Shape } from './shape.js';

/** For a route that takes no fields. */
export class Nothing {
  declare private readonly nothing: never;
}

export class FreshnessQuery {
  @Flag('Answer at once, though the latest commands may be missing', OPTIONAL) stale?: boolean;
}

export class PageQuery extends FreshnessQuery {
  @Text('The `next` of the page before', OPTIONAL) cursor?: string;
  @Count('Items on a page; 100 where absent', { min: 1, max: MAX_PAGE_SIZE, optional: true })
  limit?: number;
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
