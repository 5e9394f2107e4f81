import { Body, Controller, Param } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { FinishDelivery, StartDelivery } from './deliveries.commands.js';
import {
  DeliveryReply,
  DeliveryRequest,
  OutcomeReply,
  OutcomeRequest,
} from './deliveries.shapes.js';

@ApiTags('Selling content')
@Controller()
export class DeliveriesController extends BusController {
  @Route('POST /v1/deliveries', {
    summary:
      'For a seller that serves content itself: admit a visitor, and hold the price unless it is free again',
    callers: ['seller'],
    reply: DeliveryReply,
  })
  startDelivery(@Caller() context: MemberContext, @Body() request: DeliveryRequest) {
    return this.commands.execute(new StartDelivery(context, request));
  }

  @Route('POST /v1/deliveries/:id/outcome', {
    summary: 'Say how a delivery ended, and so charge or release it',
    callers: ['seller'],
    reply: OutcomeReply,
  })
  finishDelivery(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() outcome: OutcomeRequest,
  ) {
    return this.commands.execute(new FinishDelivery(context, id, outcome));
  }
}
