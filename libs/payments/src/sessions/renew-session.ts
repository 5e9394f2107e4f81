import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Money, OPTIONAL } from '#api/http';
import {
  accountAt,
  accountStream,
  fail,
  Identity,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { type Decimal, normalizeDecimal } from '#kernel/money';
import { Directory, memberNotFound } from '#payments/members';
import { renewedExpiry, renewSession, sessionNotFound } from './lifecycle.js';
import { Profiles } from './profiles.js';
import { sessionsSlice } from './session.js';
import { tokenReply } from './sessions.replies.js';
import { TokenReply } from './sessions.shapes.js';
import { Tokens } from './tokens.js';

export class RenewSession extends Command<TokenReply> {
  context!: MemberContext;
  id!: string;
  @Money('A new limit for the whole session, what it has spent included', OPTIONAL)
  credit?: Decimal;
}

@CommandEndpoint(RenewSession, 'POST /v1/sessions/:id/renewals', {
  summary: 'Give a live session its full length again. Its token goes on working.',
  callers: ['home'],
  reply: TokenReply,
  creates: true,
})
export class RenewSessionHandler implements ICommandHandler<RenewSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, ...request }: RenewSession): Promise<TokenReply> {
    const { id, credit } = request;
    const name = accountStream(this.identity.accountOf(id) ?? fail(sessionNotFound));
    const home =
      (await this.directory.current()).members.get(context.member) ?? fail(memberNotFound);

    // The profile is written first, so that no session outlives it.
    const session = await this.ledger.read(
      name,
      (stream) => accountAt(home.id, stream) && stream.state(sessionsSlice).get(id),
    );
    if (session?.hasProfile)
      await this.profiles.extend(id, renewedExpiry(home, session, context.now));

    const renewal = {
      id,
      credit: credit && normalizeDecimal(credit),
      keyId: this.tokens.newestKeyId,
    };
    const renewed = await this.ledger.execute({
      name: 'RenewSession',
      stream: name,
      context,
      request,
      decide: (stream) => renewSession(stream, home, renewal, context.now),
    });
    return tokenReply(this.tokens, renewed, context.now);
  }
}
