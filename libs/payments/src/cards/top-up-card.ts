import { Body, Controller, Param } from '@nestjs/common';
import { BusController, Caller, message, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { TopUpAccount, TopUpReply, TopUpRequest } from '#payments/accounts';
import { GetCard } from './get-card.js';

@Controller()
export class TopUpCardController extends BusController {
  @Route('POST /v1/cards/:id/top-ups', {
    summary: 'Top up a card',
    callers: ['home'],
    reply: TopUpReply,
    creates: true,
  })
  async topUpCard(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: TopUpRequest,
  ) {
    const { account } = await this.queries.execute(message(GetCard, { context, id }));
    return this.commands.execute(message(TopUpAccount, { context, id: account, ...request }));
  }
}
