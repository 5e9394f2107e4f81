import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Log } from '#kernel/ledger';
import { encodeCursor, type List, ReadModels, type Walk } from '#kernel/projections';
import { PAGE_BYTES } from '#stores/drivers';
import { type Document, placeOf } from '#stores/read-models';
import { eventsAt } from '../pointers.js';
import { eventIndex } from './events.projection.js';
import type { EventsQuery, LoggedEventReply } from './events.shapes.js';

const EVENTS_AT_ONCE = 20;
const MAX_REPLY_BYTES = 4 * PAGE_BYTES;

export class ListLoggedEvents extends Query<List<LoggedEventReply>> {
  constructor(readonly query: EventsQuery) {
    super();
  }
}

@QueryHandler(ListLoggedEvents)
export class ListLoggedEventsHandler implements IQueryHandler<ListLoggedEvents> {
  constructor(
    private readonly log: Log,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ query }: ListLoggedEvents): Promise<List<LoggedEventReply>> {
    const walk = walkFor(query);
    const page = await this.readModels.page(
      eventIndex,
      walk,
      query,
      ({ type }) => type === (query.type ?? type),
    );
    const items: LoggedEventReply[] = [];
    for (let bytes = 0; items.length < page.items.length;) {
      // The index does not know an event's size, so a page that proves too large is cut short.
      if (bytes >= MAX_REPLY_BYTES) {
        const last = page.items[items.length - 1] as Document;
        return { items, next: encodeCursor(placeOf(eventIndex, walk, last)) };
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

function walkFor({ stream, type }: EventsQuery): Walk {
  if (stream !== undefined) return { index: 'byStream', equal: [stream] };
  return type === undefined ? {} : { index: 'byType', equal: [type] };
}
