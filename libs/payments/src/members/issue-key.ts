import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Count, Nothing, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { ApiKeys } from './api-keys.js';
import { IssuedKeyReply } from './members.shapes.js';
import { issueKey, rotateKey, withMember } from './membership.js';
import { NETWORK } from './network.js';

const MAX_GRACE_SECONDS = 30 * 24 * 60 * 60;

export class RotationRequest {
  @Count('How long the old key goes on working; 0 where absent', {
    max: MAX_GRACE_SECONDS,
    optional: true,
  })
  graceSeconds?: number;
}

/** Issues a further key or, with `replaces`, rotates one. */
export class IssueKey extends Command<IssuedKeyReply> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; replaces?: { keyId: string; graceSeconds: number } },
  ) {
    super();
  }
}

@CommandHandler(IssueKey)
export class IssueKeyHandler implements ICommandHandler<IssueKey> {
  constructor(
    private readonly ledger: Ledger,
    private readonly apiKeys: ApiKeys,
  ) {}

  async execute({ context, request }: IssueKey): Promise<IssuedKeyReply> {
    const { member: id, replaces } = request;
    const { key, reveal } = this.apiKeys.draw(id, context);
    const issued = await this.ledger.execute({
      name: 'IssueKey',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, id, (member) =>
          replaces
            ? rotateKey(member, replaces, key, context.now)
            : issueKey(member, key, context.now),
        ),
    });
    return { id, keyId: issued.data.keyId, apiKey: reveal(issued) };
  }
}

@Controller()
export class IssueKeyController extends BusController {
  @Route('POST /v1/members/:id/keys', {
    summary: 'Issue a further key',
    callers: ['operator'],
    reply: IssuedKeyReply,
    creates: true,
  })
  issueKey(@Caller() context: Context, @Param('id') member: string, @Body() _: Nothing) {
    return this.commands.execute(new IssueKey(context, { member }));
  }

  @Route('POST /v1/members/:id/keys/:keyId/rotation', {
    summary: 'Replace a key, at once or after a time of grace',
    callers: ['operator'],
    reply: IssuedKeyReply,
    creates: true,
  })
  rotateKey(
    @Caller() context: Context,
    @Param('id') member: string,
    @Param('keyId') keyId: string,
    @Body() { graceSeconds = 0 }: RotationRequest,
  ) {
    const replaces = { keyId, graceSeconds };
    return this.commands.execute(new IssueKey(context, { member, replaces }));
  }
}
