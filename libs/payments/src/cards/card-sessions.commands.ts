import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { rateLimited, RateLimiter } from '#api/http';
import {
  accountSlice,
  accountStream,
  Clock,
  type Context,
  fail,
  Identity,
  JunkCounter,
  Ledger,
  ProblemError,
  timeOf,
} from '#kernel/ledger';
import { Directory } from '#payments/members';
import { endSession, SESSION_PREFIX, sessionsSlice } from '#payments/sessions';
import { authenticate, authenticationFailed } from './authentication.js';
import { Bills, invalidSignature } from './bills.js';
import { CardKeys } from './card-keys.js';
import { CHALLENGE_MS, Challenges } from './challenges.js';
import type { CardSessionReply, CardSessionRequest, ChallengeReply } from './holders.shapes.js';

/** Ten failures, and then one every six seconds. */
const FAILURES = { burst: 10, perSecond: 1 / 6 };

export class ChallengeCard extends Command<ChallengeReply> {
  constructor(
    readonly context: Context,
    readonly card: string,
  ) {
    super();
  }
}

/** It asks no store, and so answers alike for a card that does not exist. */
@CommandHandler(ChallengeCard)
export class ChallengeCardHandler implements ICommandHandler<ChallengeCard> {
  constructor(private readonly challenges: Challenges) {}

  async execute({ context, card }: ChallengeCard): Promise<ChallengeReply> {
    const expiresAt = context.now + CHALLENGE_MS;
    return { challenge: this.challenges.make(card, expiresAt), expiresAt: timeOf(expiresAt) };
  }
}

export class StartCardSession extends Command<CardSessionReply> {
  constructor(
    readonly context: Context,
    readonly request: CardSessionRequest,
    readonly clientAddress: string,
  ) {
    super();
  }
}

@CommandHandler(StartCardSession)
export class StartCardSessionHandler implements ICommandHandler<StartCardSession> {
  private readonly failures: RateLimiter;

  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
    private readonly challenges: Challenges,
    private readonly junk: JunkCounter,
    clock: Clock,
  ) {
    this.failures = new RateLimiter(clock.now);
  }

  async execute(command: StartCardSession): Promise<CardSessionReply> {
    // By address too, or anyone who had seen a card's id could lock its holder out.
    const guesser = `${command.clientAddress} ${command.request.card}`;
    if (!this.failures.has(guesser, FAILURES)) fail(rateLimited);
    try {
      return await this.start(command);
    } catch (error) {
      if (error instanceof ProblemError && error.problem === authenticationFailed) {
        this.failures.take(guesser, FAILURES);
        this.junk.count('card');
      }
      throw error;
    }
  }

  private async start({ context, request }: StartCardSession): Promise<CardSessionReply> {
    const { card, challenge, response } = request;
    const proof = {
      card,
      challenge,
      keyId: this.keys.verify('card key', card, challenge, response) ?? fail(authenticationFailed),
      challengeExpiresAt: this.challenges.expiryOf(card, challenge) ?? fail(authenticationFailed),
    };
    const account = this.identity.accountOf(card) ?? fail(authenticationFailed);
    const session = {
      id: this.identity.mint(SESSION_PREFIX, account),
      keyId: this.keys.newestKeyId,
      guarded: request.guarded,
    };
    const network = await this.directory.recent();
    const started = await this.ledger.execute({
      name: 'StartCardSession',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => authenticate(stream, proof, session, network, context.now),
    });
    const { id, balance, currency, expiresAt } = started.data;
    return {
      id,
      billKey: this.keys.reveal('bill key', started, context.now),
      balance: balance as string,
      currency,
      expiresAt,
    };
  }
}

export class EndCardSession extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { id: string; signature: string },
  ) {
    super();
  }
}

/** It takes a signature because every seller that was paid knows the session's id. */
@CommandHandler(EndCardSession)
export class EndCardSessionHandler implements ICommandHandler<EndCardSession> {
  constructor(
    private readonly ledger: Ledger,
    private readonly bills: Bills,
  ) {}

  async execute({ context, request }: EndCardSession): Promise<void> {
    const { id, signature } = request;
    const { account, keyId } = this.bills.signer(id, JSON.stringify(['end', id]), signature);
    await this.ledger.execute({
      name: 'EndCardSession',
      stream: accountStream(account),
      context,
      request,
      decide(stream) {
        const [card, session] = [stream.state(accountSlice), stream.state(sessionsSlice).get(id)];
        if (!card || (session && session.billKeyId !== keyId)) return invalidSignature;
        return endSession(stream, { home: card.home, id }, context.now);
      },
    });
  }
}
