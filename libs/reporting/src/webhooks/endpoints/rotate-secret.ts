import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Count, OPTIONAL, Route, Text, Time } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { revealSecret, withSecret } from './endpoint-secrets.js';
import { Endpoints } from './endpoints.js';
import { SECRET } from './endpoints.shapes.js';
import { rotateSecret } from './management.js';

export const DEFAULT_GRACE_SECONDS = 24 * 60 * 60;
const MAX_GRACE_SECONDS = 30 * DEFAULT_GRACE_SECONDS;

export class SecretRotationRequest {
  @Count('For how long earlier secrets sign too; a day where absent', {
    max: MAX_GRACE_SECONDS,
    optional: true,
  })
  graceSeconds?: number;
}

export class SecretRotationReply {
  @Text(SECRET, OPTIONAL) secret?: string;
  @Time('From then on no earlier secret signs') graceEndsAt!: string;
}

export class RotateSecret extends Command<SecretRotationReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: SecretRotationRequest,
  ) {
    super();
  }
}

@CommandHandler(RotateSecret)
export class RotateSecretHandler implements ICommandHandler<RotateSecret> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
  ) {}

  async execute(command: RotateSecret): Promise<SecretRotationReply> {
    const { context, request } = command;
    const rotated = await withSecret(this.vault, (entry) =>
      this.endpoints.execute('RotateSecret', command, (endpoint) =>
        rotateSecret(endpoint, entry, request.graceSeconds ?? DEFAULT_GRACE_SECONDS, context.now),
      ),
    );
    const secret = await revealSecret(this.vault, rotated, context);
    return { secret, graceEndsAt: rotated.data.graceEndsAt };
  }
}

@Controller()
export class RotateSecretController extends BusController {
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
