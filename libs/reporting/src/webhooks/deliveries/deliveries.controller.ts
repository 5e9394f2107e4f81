import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { GetWebhookDelivery, ListWebhookDeliveries } from './deliveries.queries.js';
import {
  WebhookDeliveriesQuery,
  WebhookDeliveryReply,
  WebhookReplayRequest,
} from './deliveries.shapes.js';
import { CancelReplay, Replay } from './replays.commands.js';

@ApiTags('Webhooks')
@Controller()
export class WebhookDeliveriesController extends BusController {
  @Route('GET /v1/webhook-endpoints/:id/deliveries', {
    summary: "List an endpoint's deliveries and their attempts",
    callers: ['member'],
    reply: ListOf(WebhookDeliveryReply),
  })
  listDeliveries(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() query: WebhookDeliveriesQuery,
  ) {
    return this.queries.execute(new ListWebhookDeliveries(context, id, query));
  }

  @Route('GET /v1/webhook-endpoints/:id/deliveries/:event', {
    summary: 'Get the delivery of one event',
    callers: ['member'],
    reply: WebhookDeliveryReply,
  })
  getDelivery(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Param('event') event: string,
    @Query() freshness: FreshnessQuery,
  ) {
    return this.queries.execute(new GetWebhookDelivery(context, id, event, freshness));
  }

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

  @Route('DELETE /v1/webhook-endpoints/:id/replay', {
    summary: 'Stop replaying a span',
    callers: ['member'],
  })
  cancelReplay(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new CancelReplay(context, id));
  }
}
