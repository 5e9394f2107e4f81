import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ItemQuery, QueryEndpoint, Text } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { ownVoucher, STATUSES, voucherNotFound } from './voucher.js';
import { VoucherRequest } from './vouchers.shapes.js';

export class VoucherReply extends VoucherRequest {
  @Text('The voucher') id!: string;
  @Choice('Only an unused one works', STATUSES) status!: string;
}

export class GetVoucher extends ItemQuery<VoucherReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetVoucher, 'GET /v1/vouchers/:id', {
  summary: 'Get a voucher',
  callers: ['home'],
  reply: VoucherReply,
})
export class GetVoucherHandler implements IQueryHandler<GetVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: GetVoucher): Promise<VoucherReply> {
    const name = accountStream(this.identity.accountOf(id) ?? fail(voucherNotFound));
    const { account, home, ...reply } = await this.ledger.read(name, (stream) =>
      ownVoucher(stream, id, context),
    );
    return reply;
  }
}
