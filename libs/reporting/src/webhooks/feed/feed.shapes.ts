import { checks, Field, FreshnessQuery, JsonObject, Name, OPTIONAL, Text, Time } from '#api/http';
import { EVENT_TYPE_SCHEMA } from './event-types.js';

export class FeedOwnerQuery extends FreshnessQuery {
  @Name('Whose feed. Only the operator must say.', OPTIONAL) member?: string;
}

export class FeedEventReply {
  @Text('The event, and the `webhook-id` of its deliveries') id!: string;
  @Field('What happened. Later releases add types.', checks.anyText, EVENT_TYPE_SCHEMA)
  type!: string;
  @Time("When. The feed is in the log's order, which may differ a little.") timestamp!: string;
  @JsonObject('The fields of this type that the member sees', Infinity) data!: object;
}
