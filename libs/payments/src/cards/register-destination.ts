import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Nested, Text, Time } from '#api/http';
import {
  accountStream,
  type Context,
  fail,
  Identity,
  isProblem,
  Ledger,
  refusal,
  timeOf,
} from '#kernel/ledger';
import { authorize, BillRequest } from '#payments/charges';
import { Directory } from '#payments/members';
import { Bills, billText, invalidSignature } from './bills.js';
import { CardKeys } from './card-keys.js';
import { DestinationRegistered } from './card.js';
import { isEnrolled, terminalSlice, terminalStream } from './terminal.js';

const REGISTRATION_MS = 15 * 60 * 1000;

const terminalRevoked = refusal(
  'terminal_revoked',
  403,
  'The terminal is revoked, or its home is suspended.',
);

export class RegistrationReply {
  @Text('For the sources to sign as their destination') id!: string;
  @Time('When it stops working') expiresAt!: string;
}

export class RegisterDestination extends Command<RegistrationReply> {
  context!: Context;
  @Text('An enrolled terminal') terminal!: string;
  @Nested('Of the destination card, for ["registration", session, number, terminal]', BillRequest)
  bill!: BillRequest;
  @Text("Of the same array, under the terminal's key") signature!: string;
}

/** A registration is an event of the destination card, so nothing can ever point it at another. */
@CommandEndpoint(RegisterDestination, 'POST /v1/card-registrations', {
  summary: 'Register a card at a terminal, as the destination of transfers',
  callers: ['anyone'],
  reply: RegistrationReply,
  creates: true,
})
export class RegisterDestinationHandler implements ICommandHandler<RegisterDestination> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
    private readonly bills: Bills,
  ) {}

  async execute({ context, ...request }: RegisterDestination): Promise<RegistrationReply> {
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
