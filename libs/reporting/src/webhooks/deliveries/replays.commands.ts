import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireNotBoth, requireOneOf } from '#api/http';
import { fail, invalidField, type MemberContext } from '#kernel/ledger';
import { placeOf, ReplayCancelled, subjectOf } from '../endpoints/endpoint.js';
import { Endpoints } from '../endpoints/endpoints.js';
import { requestDelivery, startReplay } from '../endpoints/management.js';
import { Feed } from '../feed/feed.js';
import type { FeedDocument } from '../feed/feed.projection.js';
import { eventNotFound } from '../feed/feed.queries.js';
import type { WebhookReplayRequest } from './deliveries.shapes.js';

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

export class CancelReplay extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(CancelReplay)
export class CancelReplayHandler implements ICommandHandler<CancelReplay> {
  constructor(private readonly endpoints: Endpoints) {}

  async execute(command: CancelReplay): Promise<void> {
    await this.endpoints.execute('CancelReplay', command, (endpoint) =>
      ReplayCancelled(subjectOf(endpoint)),
    );
  }
}
