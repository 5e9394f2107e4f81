import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
  refusal,
  timeOf,
} from '#kernel/ledger';
import { authorize } from '#payments/charges';
import { Directory } from '#payments/members';
import { Bills, billText, invalidSignature } from './bills.js';
import { CardKeys } from './card-keys.js';
import { DestinationRegistered } from './card.js';
import type { EnrolmentReply, EnrolmentRequest } from './cards.shapes.js';
import type { RegistrationReply, RegistrationRequest } from './holders.shapes.js';
import {
  isEnrolled,
  TerminalEnrolled,
  terminalNotFound,
  TerminalRevoked,
  terminalSlice,
  terminalStream,
} from './terminal.js';

const REGISTRATION_MS = 15 * 60 * 1000;

const terminalRevoked = refusal(
  'terminal_revoked',
  403,
  'The terminal is revoked, or its home is suspended.',
);

export class EnrolTerminal extends Command<EnrolmentReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: EnrolmentRequest,
  ) {
    super();
  }
}

@CommandHandler(EnrolTerminal)
export class EnrolTerminalHandler implements ICommandHandler<EnrolTerminal> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
  ) {}

  async execute({ context, request }: EnrolTerminal): Promise<EnrolmentReply> {
    const id = this.identity.deriveNew('trm', context);
    const terminal = { id, home: context.member, name: request.name, keyId: this.keys.newestKeyId };
    const enrolled = await this.ledger.execute({
      name: 'EnrolTerminal',
      stream: terminalStream(id),
      context,
      request,
      decide: () => TerminalEnrolled(terminal),
    });
    return { id, name: request.name, key: this.keys.reveal('terminal key', enrolled, context.now) };
  }
}

export class RevokeTerminal extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RevokeTerminal)
export class RevokeTerminalHandler implements ICommandHandler<RevokeTerminal> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RevokeTerminal): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeTerminal',
      stream: terminalStream(id),
      context,
      request: { id },
      decide: (stream) =>
        stream.state(terminalSlice)?.home === context.member
          ? TerminalRevoked({ id })
          : terminalNotFound,
    });
  }
}

export class RegisterDestination extends Command<RegistrationReply> {
  constructor(
    readonly context: Context,
    readonly request: RegistrationRequest,
  ) {
    super();
  }
}

/** A registration is an event of the destination card, so nothing can ever point it at another. */
@CommandHandler(RegisterDestination)
export class RegisterDestinationHandler implements ICommandHandler<RegisterDestination> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
    private readonly bills: Bills,
  ) {}

  async execute({ context, request }: RegisterDestination): Promise<RegistrationReply> {
    const { terminal, bill, signature } = request;
    const purpose = ['registration', terminal] as const;
    const payer = this.bills.read(bill, purpose);
    const keyId =
      this.keys.verify('terminal key', terminal, billText(bill, purpose), signature) ??
      fail(invalidSignature);
    const network = await this.directory.recent();
    const objection = await this.ledger.read(terminalStream(terminal), (stream) => {
      if (stream.state(terminalSlice)?.keyId !== keyId) return invalidSignature;
      return isEnrolled(stream, network) ? undefined : terminalRevoked;
    });

    const registration = {
      id: this.identity.mint('reg', payer.account),
      terminal,
      session: bill.session,
      bill: bill.number,
      expiresAt: timeOf(context.now + REGISTRATION_MS),
    };
    const { data } = await this.ledger.execute({
      name: 'RegisterDestination',
      stream: accountStream(payer.account),
      context,
      request,
      decide(stream) {
        const authorized = objection ?? authorize(stream, payer, network, context.now);
        return isProblem(authorized) ? authorized : DestinationRegistered(registration);
      },
    });
    return { id: data.id, expiresAt: data.expiresAt };
  }
}
