import {
  Choice,
  Count,
  Field,
  FreshnessQuery,
  JsonObject,
  Name,
  NestedList,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import { MAX_PAGE_SIZE } from '#kernel/projections';
import { PUBLIC_TYPES } from './public-events.js';

const isTypeList = (value: unknown): boolean =>
  typeof value === 'string' && value.split(',').every((type) => PUBLIC_TYPES.includes(type));

const TypeList = (description: string) =>
  Field(
    description,
    (value) =>
      isTypeList(value)
        ? undefined
        : { complaint: `must be some of these, separated by commas: ${PUBLIC_TYPES.join(', ')}` },
    { type: 'string', example: 'charge.created,statement.issued' },
    OPTIONAL,
  );

export class FeedOwnerQuery extends FreshnessQuery {
  @Name('Whose feed. Only the operator must say.', OPTIONAL) member?: string;
}

export class FeedQuery extends FeedOwnerQuery {
  @Text("An earlier page's `cursor`, or the id of any event of this feed", OPTIONAL)
  cursor?: string;
  @Count('Events on a page; 100 where absent', { min: 1, max: MAX_PAGE_SIZE, optional: true })
  limit?: number;
  @TypeList('Only events of these types, separated by commas') type?: string;
}

export class FeedEventReply {
  @Text('The event, and the `webhook-id` of its deliveries') id!: string;
  @Choice('What happened. Later releases add types.', PUBLIC_TYPES) type!: string;
  @Time("When. The feed is in the log's order, which may differ a little.") timestamp!: string;
  @JsonObject('The fields of this type that the member sees', Infinity) data!: object;
}

export class FeedReply {
  @NestedList('Oldest first', FeedEventReply) items!: FeedEventReply[];
  @Text('Keep it, and poll from it. It never lapses.') cursor!: string;
  @Text('The same, but only where there are more already', OPTIONAL) next?: string;
}
