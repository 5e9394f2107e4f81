import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { Choice, CommandEndpoint, Count, OPTIONAL, Text } from '#api/http';
import {
  accountStream,
  fail,
  holdNotFound,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import type { Outcome } from '#sdk/paywall';
import { finishDelivery } from './outcome.js';

const BYTES = { max: Number.MAX_SAFE_INTEGER, optional: true };

export class OutcomeReply {
  @Choice('What became of the hold', ['charged', 'redelivered', 'released']) status!: string;
  @Text('The charge that was made or delivered again', OPTIONAL) charge?: string;
}

export class FinishDelivery extends Command<OutcomeReply> {
  context!: MemberContext;
  id!: string;
  @Choice("`failed` is the seller's doing, and `abandoned` the customer's", [
    'complete',
    'failed',
    'abandoned',
  ])
  result!: Outcome['result'];
  @Count('How much a customer who left had been sent', BYTES) sentBytes?: number;
  @Count('The size of the whole content, where that is known', BYTES) totalBytes?: number;
}

@CommandEndpoint(FinishDelivery, 'POST /v1/deliveries/:id/outcome', {
  summary: 'Say how a delivery ended, and so charge or release it',
  callers: ['seller'],
  reply: OutcomeReply,
})
export class FinishDeliveryHandler implements ICommandHandler<FinishDelivery> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id, ...outcome }: FinishDelivery): Promise<OutcomeReply> {
    if (outcome.result === 'abandoned' && outcome.sentBytes === undefined) {
      fail(invalidField('sentBytes', 'is required where the delivery was abandoned'));
    }
    const account = this.identity.accountOf(id) ?? fail(holdNotFound);
    const names = { id, owner: context.member, charge: this.identity.mint('chg', account) };
    const { data } = await this.ledger.execute({
      name: 'FinishDelivery',
      stream: accountStream(account),
      context,
      request: { id, outcome },
      decide: (stream) => finishDelivery(stream, names, outcome as Outcome, context.now),
    });
    return { status: data.status, charge: data.charge };
  }
}
