import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import {
  accountAt,
  accountNotFound,
  accountStream,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { StandingSet } from './customer.js';
import { StandingBody } from './customers.shapes.js';

export class SetStanding extends IntersectionType(Command<void>, StandingBody) {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(SetStanding, 'PUT /v1/accounts/:id/standing', {
  summary: 'Say whether a customer is preferred',
  callers: ['home'],
})
export class SetStandingHandler implements ICommandHandler<SetStanding> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id: account, ...request }: SetStanding): Promise<void> {
    await this.ledger.execute({
      name: 'SetStanding',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) =>
        accountAt(context.member, stream)
          ? StandingSet({ preferred: request.preferred })
          : accountNotFound,
    });
  }
}
