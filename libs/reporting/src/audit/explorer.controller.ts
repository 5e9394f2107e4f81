import { Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { ListLoggedEvents } from './events/events.queries.js';
import { EventsQuery, LoggedEventReply } from './events/events.shapes.js';
import { GetBookHistory } from './history/history.queries.js';
import { BookHistoryQuery, BookHistoryReply } from './history/history.shapes.js';
import { GetStory } from './story/story.queries.js';
import { StoryReply } from './story/story.shapes.js';

@ApiTags('Audit')
@Controller()
export class ExplorerController extends BusController {
  @Route('GET /v1/charges/:id/story', {
    summary: "Get a charge's story, from its session to its settlement",
    callers: ['operator', 'member'],
    reply: StoryReply,
  })
  getChargeStory(
    @Caller() context: Context,
    @Param('id') id: string,
    @Query() query: FreshnessQuery,
  ) {
    return this.queries.execute(new GetStory(context, id, query));
  }

  @Route('GET /v1/books/:book/history', {
    summary: "Get a book's balance as of any time, and the events that led to it",
    callers: ['operator', 'member'],
    reply: BookHistoryReply,
  })
  getBookHistory(
    @Caller() context: Context,
    @Param('book') book: string,
    @Query() query: BookHistoryQuery,
  ) {
    return this.queries.execute(new GetBookHistory(context, book, query));
  }

  @Route('GET /v1/events', {
    summary: 'List the events of the log as they were written, newest first',
    callers: ['operator'],
    reply: ListOf(LoggedEventReply),
  })
  listLoggedEvents(@Query() query: EventsQuery) {
    return this.queries.execute(new ListLoggedEvents(query));
  }
}
