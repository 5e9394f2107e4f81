import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  Caller,
  Count,
  Currency,
  Flag,
  JsonObject,
  Money,
  Name,
  OPTIONAL,
  requireNotBoth,
  Route,
  Text,
  Time,
  Url,
} from '#api/http';
import { accountStream, Ledger, type MemberContext, ProblemError } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { type Relayed, RelayingController, withTermsOf } from '#payments/charges';
import { Directory } from '#payments/members';
import { Identifiers } from '#payments/royalties';
import { invalidToken } from './session-payer.js';
import { MAX_PREFERENCES_BYTES, ValidationRequest } from './sessions.shapes.js';
import { TokenReader } from './token-reader.js';
import { type Denied, type Granted, validate } from './validation.js';
import { Visitors } from './visitors.js';

export class ValidationReply {
  @Flag('Whether the token can be used now') valid!: boolean;
  @Text('A pseudonym: stable for this seller, and different for every other', OPTIONAL)
  user?: string;
  @Name("The customer's home", OPTIONAL) home?: string;
  @Name("The customer's service class", OPTIONAL) serviceClass?: string;
  @JsonObject('What the user agreed to share', MAX_PREFERENCES_BYTES, OPTIONAL)
  preferences?: object;
  @Currency("The customer's currency", OPTIONAL) currency?: string;
  @Money('What is left to spend at retail; null for no limit', { optional: true, nullable: true })
  credit?: Decimal | null;
  @Count('Where the session limits its uses', OPTIONAL) usesLeft?: number;
  @Time('When the session ends', OPTIONAL) expiresAt?: string;
  @Money('The price asked about', OPTIONAL) wholesale?: Decimal;
  @Money('What it costs this customer', OPTIONAL) retail?: Decimal;
  @Flag('Whether the credit covers it', OPTIONAL) affordable?: boolean;
  @Flag('Whether a charge needs `confirmed`', OPTIONAL) confirmationRequired?: boolean;
  @Text('Why the token is not valid: the code that a charge would get', OPTIONAL) reason?: string;
  @Url('Where to send a customer whose token is not valid', OPTIONAL) loginUrl?: string;
}

export class ValidateToken extends Command<ValidationReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ValidationRequest,
    readonly relayed?: Relayed,
  ) {
    super();
  }
}

@CommandHandler(ValidateToken)
export class ValidateTokenHandler implements ICommandHandler<ValidateToken> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly reader: TokenReader,
    private readonly visitors: Visitors,
    private readonly identifiers: Identifiers,
  ) {}

  async execute(command: ValidateToken): Promise<ValidationReply> {
    requireNotBoth(command.request, 'valueClass', 'price');
    const verdict = await this.judge(command);
    if (verdict?.valid) return this.grantReply(verdict);

    const home = verdict && (await this.directory.recent()).members.get(verdict.home);
    return {
      valid: false,
      reason: verdict?.reason ?? invalidToken.code,
      loginUrl: this.visitors.loginUrl(home, command.request.returnUrl),
    };
  }

  /** Nothing for a meaningless token, which leads to no account and so to no event. */
  private async judge({
    context,
    request,
    relayed,
  }: ValidateToken): Promise<Granted | Denied | undefined> {
    try {
      const payer = await this.reader.read(request.token, request.address);
      const asked = {
        seller: context.member,
        terms: this.identifiers.termsIn(request),
        ...request,
      };
      const { data } = await this.directory.using((network) =>
        this.ledger.execute({
          name: 'Validate',
          stream: accountStream(payer.account),
          context,
          request,
          decide: (stream) =>
            validate(stream, payer, withTermsOf(relayed, network), asked, context.now),
        }),
      );
      return data;
    } catch (error) {
      if (error instanceof ProblemError && error.problem === invalidToken) return undefined;
      throw error;
    }
  }

  private async grantReply(granted: Granted): Promise<ValidationReply> {
    const { home, serviceClass, currency, credit, usesLeft, expiresAt, quote } = granted;
    return {
      valid: true,
      ...(await this.visitors.describe(granted)),
      home,
      serviceClass,
      currency,
      credit,
      usesLeft,
      expiresAt,
      ...quote,
    };
  }
}

@Controller()
export class ValidateTokenController extends RelayingController {
  @Route('POST /v1/validations', {
    summary: "Check a customer's token, and learn the profile, the credit and a retail price",
    callers: ['seller'],
    reply: ValidationReply,
  })
  validateToken(@Caller() context: MemberContext, @Body() request: ValidationRequest) {
    return this.relay.or('validate', context, request, () =>
      this.commands.execute(new ValidateToken(context, request)),
    );
  }
}
