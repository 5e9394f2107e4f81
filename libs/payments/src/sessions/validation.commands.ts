import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireNotBoth } from '#api/http';
import { accountStream, Ledger, type MemberContext, ProblemError } from '#kernel/ledger';
import { Identifiers, type Relayed, withTermsOf } from '#payments/charges';
import { Directory } from '#payments/members';
import { invalidToken } from './session-payer.js';
import type { ValidationReply, ValidationRequest } from './sessions.shapes.js';
import { TokenReader } from './token-reader.js';
import { type Denied, type Granted, validate } from './validation.js';
import { Visitors } from './visitors.js';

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
