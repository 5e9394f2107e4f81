import { Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { revokeKey, withMember } from './membership.js';
import { NETWORK } from './network.js';

export class RevokeKey extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; keyId: string },
  ) {
    super();
  }
}

@CommandHandler(RevokeKey)
export class RevokeKeyHandler implements ICommandHandler<RevokeKey> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: RevokeKey): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeKey',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, request.member, (member) => revokeKey(stream, member, request.keyId)),
    });
  }
}

@Controller()
export class RevokeKeyController extends BusController {
  @Route('DELETE /v1/members/:id/keys/:keyId', { summary: 'Revoke a key', callers: ['operator'] })
  revokeKey(
    @Caller() context: Context,
    @Param('id') member: string,
    @Param('keyId') keyId: string,
  ) {
    return this.commands.execute(new RevokeKey(context, { member, keyId }));
  }
}
