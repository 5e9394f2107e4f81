import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { SetContact, SetStanding } from './customers.commands.js';
import { GetCustomer } from './customers.queries.js';
import { ContactBody, ShopCustomerReply, StandingBody } from './customers.shapes.js';

@ApiTags('The shop: customers')
@Controller()
export class CustomersController extends BusController {
  @Route('GET /v1/accounts/:id/customer', {
    summary: "Get a customer's details and standing",
    callers: ['home'],
    reply: ShopCustomerReply,
  })
  getCustomer(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetCustomer(context, id));
  }

  @Route('PUT /v1/accounts/:id/contact', {
    summary: "Keep a customer's name and contact details in the vault",
    callers: ['home'],
  })
  setContact(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() contact: ContactBody,
  ) {
    return this.commands.execute(new SetContact(context, id, contact));
  }

  @Route('DELETE /v1/accounts/:id/contact', {
    summary: 'Erase those details. The books stay whole.',
    callers: ['home'],
  })
  eraseContact(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new SetContact(context, id));
  }

  @Route('PUT /v1/accounts/:id/standing', {
    summary: 'Say whether a customer is preferred',
    callers: ['home'],
  })
  setStanding(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: StandingBody,
  ) {
    return this.commands.execute(new SetStanding(context, id, request));
  }
}
