import { Body, Controller, Ip } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  BusController,
  Caller,
  Currency,
  Flag,
  Money,
  OPTIONAL,
  rateLimited,
  RateLimiter,
  Route,
  Text,
  Time,
} from '#api/http';
import {
  accountStream,
  Clock,
  type Context,
  fail,
  Identity,
  InvalidCredentials,
  Ledger,
  ProblemError,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { Directory } from '#payments/members';
import { SESSION_PREFIX } from '#payments/sessions';
import { authenticate, authenticationFailed } from './authentication.js';
import { CardKeys } from './card-keys.js';
import { Challenges } from './challenges.js';
import { ChallengeRequest } from './holders.shapes.js';

/** Ten failures, and then one every six seconds. */
const FAILURES = { burst: 10, perSecond: 1 / 6 };

export class CardSessionRequest extends ChallengeRequest {
  @Text('The challenge') challenge!: string;
  @Text("HMAC-SHA-256 of the challenge's text under the card's key, in hex") response!: string;
  @Flag(
    'The session receives a transfer only with its own signature, so no seller can send it one',
    OPTIONAL,
  )
  guarded?: boolean;
}

export class CardSessionReply {
  @Text('The session') id!: string;
  @Text('Signs its bills, in hex. No seller may see it.', OPTIONAL) billKey?: string;
  @Money('What is on the card') balance!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When the session ends by itself') expiresAt!: string;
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
    private readonly invalidCredentials: InvalidCredentials,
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
        this.invalidCredentials.count('card');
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

@Controller()
export class StartCardSessionController extends BusController {
  @Route('POST /v1/card-sessions', {
    summary: 'Answer a challenge, and start a session',
    callers: ['anyone'],
    reply: CardSessionReply,
    creates: true,
  })
  startCardSession(
    @Caller() context: Context,
    @Body() request: CardSessionRequest,
    @Ip() address: string,
  ) {
    return this.commands.execute(new StartCardSession(context, request, address));
  }
}
