import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Currency, PositiveMoney, Text } from '#api/http';
import {
  accountAt,
  accountNotFound,
  accountSlice,
  accountStream,
  currencyMismatch,
  fail,
  Identity,
  invalidField,
  isProblem,
  Ledger,
  type MemberContext,
  problem,
  sending,
  sendingProblem,
  Transfers,
} from '#kernel/ledger';
import { type Decimal, isCurrency, parseDecimal } from '#kernel/money';
import { Directory, suspensionProblem } from '#payments/members';

// What the homes would owe each other for it could be on no statement.
const staysAtHome = problem('not_money', 422, 'Only money can be moved to another home.', 'to');

export class TransferRequest {
  @Text("An account of the caller's") from!: string;
  @Text('An account in the same currency, at any home') to!: string;
  @PositiveMoney('At most what is available in the first') amount!: Decimal;
}

export class TransferReply extends TransferRequest {
  @Text('The transfer') id!: string;
  @Currency('Its currency') currency!: string;
}

export class TransferFunds extends IntersectionType(Command<TransferReply>, TransferRequest) {
  context!: MemberContext;
}

@CommandEndpoint(TransferFunds, 'POST /v1/transfers', {
  summary: 'Move money to another account. One that cannot take it returns all of it.',
  callers: ['home'],
  reply: TransferReply,
  creates: true,
  operationId: 'transfer',
})
export class TransferFundsHandler implements ICommandHandler<TransferFunds> {
  constructor(
    private readonly ledger: Ledger,
    private readonly transfers: Transfers,
    private readonly directory: Directory,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: TransferFunds): Promise<TransferReply> {
    const { from, to } = request;
    if (from === to) fail(invalidField('to', 'must be another account than from'));
    const source = accountStream(from);
    // An account's home and currency never change, so a cached one of any age will do.
    const destination = await this.ledger.readRecent(accountStream(to), accountSlice, Infinity);
    const network = await this.directory.recent();
    const order = { id: this.identity.mint('trf', from), to, amount: parseDecimal(request.amount) };

    const { data: sent } = await this.ledger.execute({
      name: 'Transfer',
      stream: source,
      context,
      request,
      decide(stream) {
        const account = accountAt(context.member, stream);
        if (!account) return { ...accountNotFound, field: 'from' };
        if (!destination) return { ...accountNotFound, field: 'to' };
        if (destination.currency !== account.currency) return currencyMismatch;
        if (destination.home !== account.home && !isCurrency(account.currency)) return staysAtHome;
        return (
          suspensionProblem(network, destination.home) ??
          sendingProblem(stream, account, order.amount, context.now) ??
          sending(account, order)
        );
      },
    });
    const outcome = await this.transfers.finish(sent, context);
    return isProblem(outcome)
      ? fail(outcome)
      : { id: sent.id, from, to, amount: sent.amount, currency: sent.currency };
  }
}
