import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Log } from '#ledger';
import { type List, ReadModels, type Walk } from '#projections';
import { eventsAt } from '../pointers.js';
import { eventIndex } from './events.projection.js';
import type { EventsQuery, LoggedEventReply } from './events.shapes.js';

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
    const { items, next } = await this.readModels.page(
      eventIndex,
      walkFor(query),
      query,
      ({ type }) => type === (query.type ?? type),
    );
    const events = await eventsAt(this.log, items);
    return { items: events.reverse().map(({ position, ...event }) => event), next };
  }
}

function walkFor({ stream, type }: EventsQuery): Walk {
  if (stream !== undefined) return { index: 'byStream', equal: [stream] };
  return type === undefined ? {} : { index: 'byType', equal: [type] };
}
