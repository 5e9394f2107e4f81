import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  holdNotFound,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { Directory } from '#payments/members';
import { chargeReply, holdReply } from './charges.replies.js';
import type { ChargeReply } from './charges.shapes.js';
import { agree } from './charging.js';
import { documentProblem } from './document.js';
import { capture, extend, holdFor, releaseAs } from './holding.js';
import type {
  CaptureRequest,
  ExtensionReply,
  ExtensionRequest,
  HoldReply,
  HoldRequest,
} from './holds.shapes.js';
import { Identifiers } from './identifiers.js';
import { authorize, Payers } from './payer.js';

const DEFAULT_SECONDS = 300;

export class PlaceHold extends Command<HoldReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: HoldRequest,
  ) {
    super();
  }
}

@CommandHandler(PlaceHold)
export class PlaceHoldHandler implements ICommandHandler<PlaceHold> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly payers: Payers,
    private readonly identity: Identity,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, request }: PlaceHold): Promise<HoldReply> {
    const { member: seller, now } = context;
    const payer = await this.payers.identifyBuyer('hold', seller, request);
    const terms = this.identifiers.termsIn(request);
    const until = now + (request.seconds ?? DEFAULT_SECONDS) * 1000;
    const hold = { id: this.identity.mint('hld', payer.account), owner: seller, until };
    const { data } = await this.directory.using((network) =>
      this.ledger.execute({
        name: 'PlaceHold',
        stream: accountStream(payer.account),
        context,
        request,
        decide(stream) {
          const authorized =
            documentProblem(terms, network, now) ?? authorize(stream, payer, network, now);
          if (isProblem(authorized)) return authorized;
          const deal = agree(authorized, network, { ...request, seller, terms });
          return isProblem(deal) ? deal : holdFor(stream, authorized, hold, { deal });
        },
      }),
    );
    return holdReply(data, 'open');
  }
}

export class CaptureHold extends Command<ChargeReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: CaptureRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(CaptureHold)
export class CaptureHoldHandler implements ICommandHandler<CaptureHold> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: CaptureHold): Promise<ChargeReply> {
    const { id, price } = request;
    const account = this.identity.accountOf(id) ?? fail(holdNotFound);
    const charge = this.identity.mint('chg', account);
    const wholesale = price === undefined ? undefined : parseDecimal(price);
    const { data, time } = await this.ledger.execute({
      name: 'CaptureHold',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => capture(stream, { id, owner: context.member }, charge, wholesale),
    });
    return chargeReply(data, time);
  }
}

export class ExtendHold extends Command<ExtensionReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ExtensionRequest & { id: string },
  ) {
    super();
  }
}

@CommandHandler(ExtendHold)
export class ExtendHoldHandler implements ICommandHandler<ExtendHold> {
  constructor(
    private readonly payers: Payers,
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: ExtendHold): Promise<ExtensionReply> {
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
          this.payers.endOfSession,
        ),
    });
    return data;
  }
}

export class ReleaseHold extends Command<void> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(ReleaseHold)
export class ReleaseHoldHandler implements ICommandHandler<ReleaseHold> {
  constructor(
    private readonly payers: Payers,
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: ReleaseHold): Promise<void> {
    await this.ledger.execute({
      name: 'ReleaseHold',
      stream: accountStream(this.identity.accountOf(id) ?? fail(holdNotFound)),
      context,
      request: { id },
      decide: (stream) => releaseAs(stream, id, context, this.payers.endOfSession),
    });
  }
}
