import { Command, type ICommandHandler } from '@nestjs/cqrs';
import {
  CommandEndpoint,
  Count,
  IpAddress,
  JsonObject,
  Money,
  Name,
  OPTIONAL,
  Text,
} from '#api/http';
import {
  accountStream,
  fail,
  Identity,
  Ledger,
  type MemberContext,
  ProblemError,
  timeOf,
} from '#kernel/ledger';
import { type Decimal, normalizeDecimal } from '#kernel/money';
import { Customers } from '#payments/accounts';
import { Directory } from '#payments/members';
import { startSession, unknownServiceClass } from './lifecycle.js';
import { Profiles } from './profiles.js';
import type { SessionTerms } from './session.js';
import { tokenReply } from './sessions.replies.js';
import { MAX_PREFERENCES_BYTES, TokenReply } from './sessions.shapes.js';
import { SESSION_PREFIX, Tokens } from './tokens.js';

export class StartSession extends Command<TokenReply> {
  context!: MemberContext;
  @Text("The home's own id for the user. No seller sees it, and it is not in the log.")
  user!: string;
  @Name('It gives the currency, the markup and the length') serviceClass!: string;
  @Money('What the session may spend at retail; no limit where absent', OPTIONAL) credit?: Decimal;
  @JsonObject('What the user agreed to share with sellers', MAX_PREFERENCES_BYTES, OPTIONAL)
  preferences?: object;
  @Money('The retail price above which the user must confirm', OPTIONAL) confirmAbove?: Decimal;
  @Count('A limit on charges, redeliveries and open holds together', { min: 1, optional: true })
  maxUses?: number;
  @IpAddress('The one client address from which the token works', OPTIONAL) address?: string;
}

@CommandEndpoint(StartSession, 'POST /v1/sessions', {
  summary: 'Start a session for a user who has logged in',
  callers: ['home'],
  reply: TokenReply,
  creates: true,
})
export class StartSessionHandler implements ICommandHandler<StartSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly customers: Customers,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, ...request }: StartSession): Promise<TokenReply> {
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
