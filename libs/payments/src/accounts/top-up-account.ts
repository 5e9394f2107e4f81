import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import {
  accountStream,
  Identity,
  Ledger,
  type MemberContext,
  paymentReference,
  topUp,
} from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { TopUpReply, TopUpRequest } from './accounts.shapes.js';

export class TopUpAccount extends IntersectionType(Command<TopUpReply>, TopUpRequest) {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(TopUpAccount, 'POST /v1/accounts/:id/top-ups', {
  summary: 'Record a payment from the customer to the home',
  callers: ['home'],
  reply: TopUpReply,
  creates: true,
  operationId: 'topUp',
})
export class TopUpAccountHandler implements ICommandHandler<TopUpAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id: account, ...request }: TopUpAccount): Promise<TopUpReply> {
    const amount = parseDecimal(request.amount);
    const reference = paymentReference(request.reference, this.identity);
    const { data } = await this.ledger.execute({
      name: 'TopUp',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => topUp(stream, { home: context.member, amount, reference }, context.now),
    });
    const { postings, ...reply } = data;
    return { ...reply, reference: request.reference };
  }
}
