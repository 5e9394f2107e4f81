import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { accountStream, type Context, fail, Identity, Ledger } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { disputeOf, isParty } from './dispute.js';
import { disputeNotFound } from './refunding.js';
import { disputeReply } from './refunds.replies.js';
import { DisputeReply } from './refunds.shapes.js';

export class GetDispute extends ItemQuery<DisputeReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetDispute, 'GET /v1/disputes/:id', {
  summary: 'Get a dispute',
  callers: ['member', 'operator'],
  reply: DisputeReply,
})
export class GetDisputeHandler implements IQueryHandler<GetDispute> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly vault: Vault,
  ) {}

  async execute({ context, id }: GetDispute): Promise<DisputeReply> {
    const account = this.identity.accountOf(id) ?? fail(disputeNotFound);
    const dispute = await this.ledger.read(accountStream(account), (stream) =>
      disputeOf(stream, id),
    );
    return dispute?.id === id && isParty(context, dispute)
      ? disputeReply(dispute, this.vault)
      : fail(disputeNotFound);
  }
}
