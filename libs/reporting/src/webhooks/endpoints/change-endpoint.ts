import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, message, Route } from '#api/http';
import { Outbound } from '#api/outbound';
import type { MemberContext } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { EventTypes } from '../feed/event-types.js';
import { withTerms } from './endpoint-secrets.js';
import { Endpoints } from './endpoints.js';
import { EndpointReply, EndpointRequest } from './endpoints.shapes.js';
import { GetEndpoint } from './get-endpoint.js';
import { changeTerms } from './management.js';

export class ChangeEndpoint extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: EndpointRequest,
  ) {
    super();
  }
}

@CommandHandler(ChangeEndpoint)
export class ChangeEndpointHandler implements ICommandHandler<ChangeEndpoint> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly eventTypes: EventTypes,
  ) {}

  async execute(command: ChangeEndpoint): Promise<void> {
    this.eventTypes.require(command.request.types, (index) => `types[${index}]`);
    await withTerms(this.vault, this.outbound.rule, command.request, (terms) =>
      this.endpoints.execute('ChangeEndpoint', command, (endpoint) => changeTerms(endpoint, terms)),
    );
  }
}

@Controller()
export class ChangeEndpointController extends BusController {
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
    return this.queries.execute(message(GetEndpoint, { context, id }));
  }
}
