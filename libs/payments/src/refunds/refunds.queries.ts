import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { accountStream, type Context, fail, Identity, Ledger, maySee } from '#kernel/ledger';
import { type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { ChargeFinder, chargeNotFound } from '#payments/charges';
import { Vault } from '#stores/vault';
import { disputeOf } from './dispute.js';
import { disputeNotFound } from './refunding.js';
import { disputes, refunds } from './refunds.projection.js';
import { disputeReply, refundReply } from './refunds.replies.js';
import type { DisputeReply, DisputesQuery, RefundReply } from './refunds.shapes.js';

const isParty = (context: Context, { home, seller }: { home: string; seller: string }): boolean =>
  maySee(context, home) || maySee(context, seller);

export class ListRefunds extends Query<List<RefundReply>> {
  constructor(
    readonly context: Context,
    readonly charge: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListRefunds)
export class ListRefundsHandler implements IQueryHandler<ListRefunds> {
  constructor(
    private readonly charges: ChargeFinder,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, charge, paging }: ListRefunds): Promise<List<RefundReply>> {
    if (!isParty(context, (await this.charges.find(charge)).data)) fail(chargeNotFound);
    const page = await this.readModels.page(
      refunds,
      { index: 'byCharge', equal: [charge] },
      paging,
    );
    return mapList(page, (refund) => refundReply(refund, refund.time));
  }
}

export class GetDispute extends Query<DisputeReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetDispute)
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

export class ListDisputes extends Query<List<DisputeReply>> {
  constructor(
    readonly context: Context,
    readonly query: DisputesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListDisputes)
export class ListDisputesHandler implements IQueryHandler<ListDisputes> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly vault: Vault,
  ) {}

  async execute({ context: { member = '' }, query }: ListDisputes): Promise<List<DisputeReply>> {
    const walk =
      query.status === undefined
        ? { index: 'byParty', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    const { items, next } = await this.readModels.page(disputes, walk, query);
    return {
      items: await Promise.all(items.map((dispute) => disputeReply(dispute, this.vault))),
      next,
    };
  }
}
