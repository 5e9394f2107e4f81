import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { ClearBar } from './bars.commands.js';
import { ListBars } from './bars.queries.js';
import { BarReply } from './bars.shapes.js';
import { SetResource } from './resources.commands.js';
import { GetResource, ListResources } from './resources.queries.js';
import {
  ResourceBalanceReply,
  ResourceChange,
  ResourceReply,
  ResourceRequest,
} from './resources.shapes.js';

@ApiTags('Licensing: resources')
@Controller()
export class ResourcesController extends BusController {
  @Route('POST /v1/resources', {
    summary: 'Define a resource',
    callers: ['seller'],
    reply: ResourceReply,
    creates: true,
  })
  defineResource(@Caller() context: MemberContext, @Body() request: ResourceRequest) {
    return this.commands.execute(new SetResource(context, request, 'define'));
  }

  @Route('PUT /v1/resources/:id', {
    summary: 'Define it anew, for runs that start from now on',
    callers: ['seller'],
    reply: ResourceReply,
  })
  changeResource(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() terms: ResourceChange,
  ) {
    return this.commands.execute(new SetResource(context, { ...terms, id }, 'change'));
  }

  @Route('GET /v1/resources', {
    summary: 'List resources, with their balances',
    callers: ['seller', 'operator'],
    reply: ListOf(ResourceBalanceReply),
  })
  listResources(@Caller() context: Context, @Query() query: PageQuery) {
    return this.queries.execute(new ListResources(context, query));
  }

  @Route('GET /v1/resources/:id', {
    summary: 'Get a resource and its balance',
    callers: ['seller', 'operator'],
    reply: ResourceBalanceReply,
  })
  getResource(@Caller() context: Context, @Param('id') id: string, @Query() query: FreshnessQuery) {
    return this.queries.execute(new GetResource(context, id, query));
  }

  @Route('GET /v1/bars', {
    summary: 'List the bars on resources that charged above their maximum',
    callers: ['seller', 'operator'],
    reply: ListOf(BarReply),
  })
  listBars(@Caller() context: Context, @Query() query: PageQuery) {
    return this.queries.execute(new ListBars(context, query));
  }

  @Route('DELETE /v1/bars/:id', { summary: 'Clear a bar', callers: ['operator'] })
  clearBar(@Caller() context: Context, @Param('id') id: string) {
    return this.commands.execute(new ClearBar(context, id));
  }
}
