import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Currency, Money, Text } from '#api/http';
import {
  accountStream,
  fail,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
  Transfers,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { Customers } from '#payments/accounts';
import { accountFor } from './code.js';
import { redeemVoucher, type Voucher, voucherAt, voucherNotFound } from './voucher.js';

export class RedemptionReply {
  @Text("The user's account") account!: string;
  @Money('What was added') amount!: Decimal;
  @Currency('Its currency') currency!: string;
  @Money('The balance just afterwards') balance!: Decimal;
}

export class RedeemVoucher extends Command<RedemptionReply> {
  context!: MemberContext;
  @Text('As the customer typed it. Case, spaces and hyphens do not matter.') code!: string;
  @Text("The home's own id for the user, who gets a prepaid account unless there is one")
  user!: string;
}

@CommandEndpoint(RedeemVoucher, 'POST /v1/voucher-redemptions', {
  summary: 'Redeem a code for a user',
  callers: ['home'],
  reply: RedemptionReply,
  creates: true,
})
export class RedeemVoucherHandler implements ICommandHandler<RedeemVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly customers: Customers,
    private readonly transfers: Transfers,
  ) {}

  async execute({ context, ...request }: RedeemVoucher): Promise<RedemptionReply> {
    const { member: home, now } = context;
    const account = accountFor(this.identity, home, request.code);
    const name = accountStream(account);
    const { currency } =
      (await this.ledger.read(name, (stream) => voucherAt(stream, now))) ?? fail(voucherNotFound);
    const destination = {
      ...(await this.customers.register(home, request.user, currency)),
      prepaid: true,
    };
    const transfer = this.identity.mint('trf', account);

    const { data: sent } = await this.ledger.execute({
      name: 'RedeemVoucher',
      stream: name,
      context,
      request,
      decide: (stream) => redeemVoucher(voucherAt(stream, now) as Voucher, transfer, destination),
    });
    const outcome = await this.transfers.finish(sent, context);
    return isProblem(outcome)
      ? fail(outcome)
      : { account: sent.to, amount: sent.amount, currency, balance: outcome.balance };
  }
}
