import { Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { idOf, ReplayCancelled } from '../endpoints/endpoint.js';
import { Endpoints } from '../endpoints/endpoints.js';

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
      ReplayCancelled(idOf(endpoint)),
    );
  }
}

@Controller()
export class CancelReplayController extends BusController {
  @Route('DELETE /v1/webhook-endpoints/:id/replay', {
    summary: 'Stop replaying a span',
    callers: ['member'],
  })
  cancelReplay(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new CancelReplay(context, id));
  }
}
