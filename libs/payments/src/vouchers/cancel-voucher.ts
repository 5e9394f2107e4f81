import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { cancelVoucher, ownVoucher, voucherNotFound } from './voucher.js';

export class CancelVoucher extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(CancelVoucher, 'DELETE /v1/vouchers/:id', {
  summary: 'Cancel a voucher that is not redeemed',
  callers: ['home'],
})
export class CancelVoucherHandler implements ICommandHandler<CancelVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, id }: CancelVoucher): Promise<void> {
    await this.ledger.execute({
      name: 'CancelVoucher',
      stream: accountStream(this.identity.accountOf(id) ?? fail(voucherNotFound)),
      context,
      request: { id },
      decide: (stream) => cancelVoucher(ownVoucher(stream, id, context)),
    });
  }
}
