import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Count } from '#api/http';
import {
  accountStream,
  fail,
  holdNotFound,
  Identity,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { extend } from './holding.js';
import { ExtensionReply, SECONDS } from './holds.shapes.js';
import { SessionEnds } from './payer.js';

export class ExtendHold extends Command<ExtensionReply> {
  context!: MemberContext;
  id!: string;
  @Count('It lasts at least this long from now', SECONDS) seconds!: number;
}

@CommandEndpoint(ExtendHold, 'POST /v1/holds/:id/extensions', {
  summary: 'Make an open hold last longer',
  callers: ['seller'],
  reply: ExtensionReply,
  creates: true,
})
export class ExtendHoldHandler implements ICommandHandler<ExtendHold> {
  constructor(
    private readonly sessionEnds: SessionEnds,
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: ExtendHold): Promise<ExtensionReply> {
    const { id, seconds } = request;
    const { data } = await this.ledger.execute({
      name: 'ExtendHold',
      stream: accountStream(this.identity.accountOf(id) ?? fail(holdNotFound)),
      context,
      request,
      decide: (stream) =>
        extend(
          stream,
          { id, owner: context.member },
          { now: context.now, until: context.now + seconds * 1000 },
          this.sessionEnds,
        ),
    });
    return data;
  }
}
