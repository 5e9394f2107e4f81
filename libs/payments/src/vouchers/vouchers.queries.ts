import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { ownVoucher, voucherNotFound } from './voucher.js';
import type { VoucherReply } from './vouchers.shapes.js';

export class GetVoucher extends Query<VoucherReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetVoucher)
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
