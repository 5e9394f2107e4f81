import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  BusController,
  Caller,
  OPTIONAL,
  requireNotBoth,
  requireOneOf,
  Route,
  Text,
} from '#api/http';
import { fail, invalidField, type MemberContext } from '#kernel/ledger';
import { placeOf } from '../endpoints/endpoint.js';
import { Endpoints } from '../endpoints/endpoints.js';
import { requestDelivery, startReplay } from '../endpoints/management.js';
import { eventNotFound, Feed } from '../feed/feed.js';
import type { FeedDocument } from '../feed/feed.projection.js';

export class WebhookReplayRequest {
  @Text('One event of the feed, of any type. Give this, or `from` and `to`.', OPTIONAL)
  event?: string;
  @Text("The first event of a span, of which the endpoint's types are sent", OPTIONAL)
  from?: string;
  @Text('Its last event', OPTIONAL) to?: string;
}

export class Replay extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: WebhookReplayRequest,
  ) {
    super();
  }
}

@CommandHandler(Replay)
export class ReplayHandler implements ICommandHandler<Replay> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly feed: Feed,
  ) {}

  async execute(command: Replay): Promise<void> {
    const { request } = command;
    requireOneOf(request, 'event', 'from');
    requireNotBoth(request, 'event', 'to');
    if (request.event !== undefined) {
      const event = await this.eventIn(command, 'event');
      await this.endpoints.execute('Replay', command, (endpoint) =>
        requestDelivery(endpoint, event),
      );
      return;
    }
    const [from, to] = [await this.eventIn(command, 'from'), await this.eventIn(command, 'to')];
    if (to.sequence < from.sequence) fail(invalidField('to', 'must not come before from'));
    const span = { from: { id: from.id, ...placeOf(from) }, to: { id: to.id, ...placeOf(to) } };
    await this.endpoints.execute('Replay', command, (endpoint) => startReplay(endpoint, span));
  }

  private async eventIn(
    { context, request }: Replay,
    field: keyof WebhookReplayRequest,
  ): Promise<FeedDocument> {
    const id = request[field] ?? fail(invalidField(field, 'is required'));
    return (await this.feed.find(context.member, id)) ?? fail({ ...eventNotFound, field });
  }
}

@Controller()
export class ReplayController extends BusController {
  @Route('POST /v1/webhook-endpoints/:id/replay', {
    summary: 'Send one event again, or a span of the feed',
    callers: ['member'],
  })
  replay(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: WebhookReplayRequest,
  ) {
    return this.commands.execute(new Replay(context, id, request));
  }
}
