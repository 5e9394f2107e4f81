import { Count, JsonObject, OPTIONAL, PageQuery, Text, Time } from '#api/http';

export class EventsQuery extends PageQuery {
  @Text('Only those of this stream', OPTIONAL) stream?: string;
  @Text('Only those of this type, such as `Charged`', OPTIONAL) type?: string;
}

export class LoggedEventReply {
  @Text('Its stream') stream!: string;
  @Count('Its place in the stream, from 0') revision!: number;
  @Text('A UUID') id!: string;
  @Text('What happened') type!: string;
  @Count('The version of the type in which it was written') version!: number;
  @Time('When its command arrived') time!: string;
  @Text('`operator`, `member:ID`, `anyone` or `system`') actor!: string;
  @Text('Shared by the events of one request') correlationId!: string;
  @JsonObject('Keyed hashes of the idempotency key and the request', Infinity, OPTIONAL)
  request?: object;
  @Text('The hash of the event before it in the stream', { nullable: true })
  previousHash!: string | null;
  @JsonObject('The facts', Infinity) data!: unknown;
  @Text('SHA-256, in hex') hash!: string;
}
