import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import {
  Count,
  JsonObject,
  ListOf,
  OPTIONAL,
  PageQuery,
  QueryEndpoint,
  Text,
  Time,
} from '#api/http';
import { Log } from '#kernel/ledger';
import { encodeCursor, type IndexRange, type List, ReadModels } from '#kernel/projections';
import { PAGE_BYTES } from '#stores/drivers';
import { type Document, placeOf } from '#stores/read-models';
import { eventsAt } from '../pointers.js';
import { eventIndex } from './events.projection.js';

const EVENTS_AT_ONCE = 20;
const MAX_REPLY_BYTES = 4 * PAGE_BYTES;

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

export class ListLoggedEvents extends IntersectionType(
  Query<List<LoggedEventReply>>,
  EventsQuery,
) {}

@QueryEndpoint(ListLoggedEvents, 'GET /v1/events', {
  summary: 'List the events of the log as they were written, newest first',
  callers: ['operator'],
  reply: ListOf(LoggedEventReply),
})
export class ListLoggedEventsHandler implements IQueryHandler<ListLoggedEvents> {
  constructor(
    private readonly log: Log,
    private readonly readModels: ReadModels,
  ) {}

  async execute(query: ListLoggedEvents): Promise<List<LoggedEventReply>> {
    const range = rangeFor(query);
    const page = await this.readModels.page(
      eventIndex,
      range,
      query,
      ({ type }) => type === (query.type ?? type),
    );
    const items: LoggedEventReply[] = [];
    for (let bytes = 0; items.length < page.items.length;) {
      // The index does not know an event's size, so a page that proves too large is cut short.
      if (bytes >= MAX_REPLY_BYTES) {
        const last = page.items[items.length - 1] as Document;
        return { items, next: encodeCursor(placeOf(eventIndex, range, last)) };
      }
      const pointers = page.items.slice(items.length, items.length + EVENTS_AT_ONCE);
      for (const { position, ...event } of (await eventsAt(this.log, pointers)).reverse()) {
        items.push(event);
        bytes += JSON.stringify(event.data).length;
      }
    }
    return { items, next: page.next };
  }
}

function rangeFor({ stream, type }: EventsQuery): IndexRange {
  if (stream !== undefined) return { index: 'byStream', equal: [stream] };
  return type === undefined ? {} : { index: 'byType', equal: [type] };
}
