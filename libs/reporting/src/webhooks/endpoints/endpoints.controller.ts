import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  FreshnessQuery,
  ListOf,
  Nothing,
  PageQuery,
  Route,
} from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import {
  ChangeEndpoint,
  RegisterEndpoint,
  RemoveEndpoint,
  RotateSecret,
  SetEndpointPause,
} from './endpoints.commands.js';
import { GetEndpoint, ListEndpoints } from './endpoints.queries.js';
import {
  EndpointReply,
  EndpointRequest,
  RegisteredEndpointReply,
  SecretRotationReply,
  SecretRotationRequest,
} from './endpoints.shapes.js';

@ApiTags('Webhooks')
@Controller()
export class EndpointsController extends BusController {
  @Route('POST /v1/webhook-endpoints', {
    summary: 'Have later events posted to a URL',
    callers: ['member'],
    reply: RegisteredEndpointReply,
    creates: true,
  })
  registerEndpoint(@Caller() context: MemberContext, @Body() request: EndpointRequest) {
    return this.commands.execute(new RegisterEndpoint(context, request));
  }

  @Route('GET /v1/webhook-endpoints', {
    summary: 'List endpoints',
    callers: ['member'],
    reply: ListOf(EndpointReply),
  })
  listEndpoints(@Caller() context: MemberContext, @Query() paging: PageQuery) {
    return this.queries.execute(new ListEndpoints(context, paging));
  }

  @Route('GET /v1/webhook-endpoints/:id', {
    summary: 'Get an endpoint, and how it stands',
    callers: ['member'],
    reply: EndpointReply,
  })
  getEndpoint(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetEndpoint(context, id));
  }

  @Route('PUT /v1/webhook-endpoints/:id', {
    summary: "Replace an endpoint's URL, types and description",
    callers: ['member'],
    reply: EndpointReply,
  })
  async changeEndpoint(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: EndpointRequest,
  ) {
    await this.commands.execute(new ChangeEndpoint(context, id, request));
    return this.queries.execute(new GetEndpoint(context, id));
  }

  @Route('DELETE /v1/webhook-endpoints/:id', {
    summary: 'Remove an endpoint, and erase its URL and secrets',
    callers: ['member'],
  })
  removeEndpoint(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new RemoveEndpoint(context, id));
  }

  @Route('POST /v1/webhook-endpoints/:id/pause', {
    summary: 'Hold deliveries back',
    callers: ['member'],
  })
  pauseEndpoint(@Caller() context: MemberContext, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new SetEndpointPause(context, id, { paused: true }));
  }

  @Route('DELETE /v1/webhook-endpoints/:id/pause', {
    summary: 'Send all that waits, at once',
    callers: ['member'],
  })
  resumeEndpoint(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new SetEndpointPause(context, id, { paused: false }));
  }

  @Route('POST /v1/webhook-endpoints/:id/rotation', {
    summary: "Replace an endpoint's secret",
    callers: ['member'],
    reply: SecretRotationReply,
    creates: true,
  })
  rotateSecret(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: SecretRotationRequest,
  ) {
    return this.commands.execute(new RotateSecret(context, id, request));
  }
}
