import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { ChargeCustomer, Redeliver } from './charges.commands.js';
import { GetCharge, ListRights } from './charges.queries.js';
import {
  ChargeReply,
  ChargeRequest,
  RedeliveryRequest,
  RightReply,
  RightsRequest,
} from './charges.shapes.js';
import { RelayingController } from './relay.js';

@ApiTags('Charges')
@Controller()
export class ChargesController extends RelayingController {
  @Route('POST /v1/charges', {
    summary: 'Charge a customer',
    callers: ['seller'],
    reply: ChargeReply,
    creates: true,
  })
  charge(@Caller() context: MemberContext, @Body() request: ChargeRequest) {
    return this.relay.or('charge', context, request, () =>
      this.commands.execute(new ChargeCustomer(context, request)),
    );
  }

  @Route('GET /v1/charges/:id', {
    summary: 'Get a charge, as its seller or its home',
    callers: ['member', 'operator'],
    reply: ChargeReply,
  })
  getCharge(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.relay.or('getCharge', context, { charge: id }, () =>
      this.queries.execute(new GetCharge(context, id)),
    );
  }

  @Route('POST /v1/redeliveries', {
    summary: 'Deliver a charge again, free',
    callers: ['seller'],
    reply: RightReply,
    creates: true,
  })
  redeliver(@Caller() context: MemberContext, @Body() request: RedeliveryRequest) {
    return this.relay.or('redeliver', context, request, () =>
      this.commands.execute(new Redeliver(context, request)),
    );
  }

  @Route('POST /v1/redelivery-rights', {
    summary: "List the seller's sales to this customer that the conditions let it redeliver",
    callers: ['seller'],
    takesQuery: true,
    reply: ListOf(RightReply),
  })
  listRights(
    @Caller() context: MemberContext,
    @Body() request: RightsRequest,
    @Query() paging: PageQuery,
  ) {
    return this.relay.or('listRights', context, { ...request, paging }, () =>
      this.queries.execute(new ListRights(context, request, paging)),
    );
  }
}
