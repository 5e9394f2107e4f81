import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountAt,
  accountStream,
  fail,
  Identity,
  type Instant,
  Ledger,
  type LedgerEvent,
  mayRepeatSecret,
  type MemberContext,
  ProblemError,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Customers } from '#payments/accounts';
import { Directory, memberNotFound } from '#payments/members';
import {
  endSession,
  renewedExpiry,
  renewSession,
  sessionNotFound,
  startSession,
  unknownServiceClass,
} from './lifecycle.js';
import { Profiles } from './profiles.js';
import { type Renewal, sessionsSlice, type SessionTerms } from './session.js';
import type { RenewalRequest, SessionRequest, TokenReply } from './sessions.shapes.js';
import { SESSION_PREFIX, Tokens } from './tokens.js';

export class StartSession extends Command<TokenReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: SessionRequest,
  ) {
    super();
  }
}

@CommandHandler(StartSession)
export class StartSessionHandler implements ICommandHandler<StartSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly customers: Customers,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request }: StartSession): Promise<TokenReply> {
    const { member: home, now } = context;
    const { name, currency, markup, sessionSeconds } = await this.directory.using(
      async ({ members }) =>
        members.get(home)?.serviceClasses.get(request.serviceClass) ?? fail(unknownServiceClass),
    );
    const account = await this.customers.register(home, request.user, currency);
    const expiresAt = now + sessionSeconds * 1000;
    const terms: SessionTerms = {
      id: this.identity.mint(SESSION_PREFIX, account.account),
      account: account.account,
      home,
      currency,
      serviceClass: name,
      markup,
      credit: request.credit && normalizeDecimal(request.credit),
      confirmAbove: request.confirmAbove && normalizeDecimal(request.confirmAbove),
      maxUses: request.maxUses,
      bound: request.address !== undefined,
      hasProfile: (request.address ?? request.preferences) !== undefined,
      expiresAt: timeOf(expiresAt),
      keyId: this.tokens.newestKeyId,
    };

    // The profile goes first, so that no session is ever live without it.
    if (terms.hasProfile) await this.profiles.keep(terms.id, request, expiresAt);
    const discardProfile = async () => {
      if (terms.hasProfile) await this.profiles.erase(terms.id);
    };
    const started = await this.ledger
      .execute({
        name: 'StartSession',
        stream: accountStream(account.account),
        context,
        request,
        decide: (stream) => startSession(stream, account, terms, now),
      })
      .catch(async (error: unknown) => {
        // After any other failure the session may have started.
        if (error instanceof ProblemError) await discardProfile();
        throw error;
      });
    if (started.data.id !== terms.id) await discardProfile();
    return tokenReply(this.tokens, started, now);
  }
}

export class RenewSession extends Command<TokenReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RenewalRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(RenewSession)
export class RenewSessionHandler implements ICommandHandler<RenewSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request }: RenewSession): Promise<TokenReply> {
    const { id, credit } = request;
    const name = accountStream(this.identity.accountOf(id) ?? fail(sessionNotFound));
    const home =
      (await this.directory.current()).members.get(context.member) ?? fail(memberNotFound);

    // The profile goes first, so that no session outlives it.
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

export class EndSession extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(EndSession)
export class EndSessionHandler implements ICommandHandler<EndSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
  ) {}

  async execute({ context, id }: EndSession): Promise<void> {
    const { data } = await this.ledger.execute({
      name: 'EndSession',
      stream: accountStream(this.identity.accountOf(id) ?? fail(sessionNotFound)),
      context,
      request: { id },
      decide: (stream) => endSession(stream, { home: context.member, id }, context.now),
    });
    if (data.erases) await this.profiles.erase(id);
  }
}

function tokenReply(tokens: Tokens, event: LedgerEvent<Renewal>, now: Instant): TokenReply {
  const { id, account, expiresAt, keyId } = event.data;
  const token = mayRepeatSecret(event, now) ? tokens.seal(id, keyId) : undefined;
  return { id, token, account, expiresAt };
}
