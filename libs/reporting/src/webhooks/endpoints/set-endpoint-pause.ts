import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Nothing, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { EndpointPaused, EndpointResumed, idOf } from './endpoint.js';
import { Endpoints } from './endpoints.js';

export class SetEndpointPause extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: { readonly paused: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetEndpointPause)
export class SetEndpointPauseHandler implements ICommandHandler<SetEndpointPause> {
  constructor(private readonly endpoints: Endpoints) {}

  async execute(command: SetEndpointPause): Promise<void> {
    await this.endpoints.execute('SetEndpointPause', command, (endpoint) =>
      command.request.paused
        ? EndpointPaused({ ...idOf(endpoint), reason: 'requested' })
        : EndpointResumed(idOf(endpoint)),
    );
  }
}

@Controller()
export class SetEndpointPauseController extends BusController {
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
}
