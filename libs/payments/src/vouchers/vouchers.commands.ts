import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  fail,
  Identity,
  invalidField,
  isProblem,
  Ledger,
  mayRepeatSecret,
  type MemberContext,
  timeOf,
  Transfers,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Customers } from '#payments/accounts';
import { canonicalCode, codeFrom } from './code.js';
import {
  cancelVoucher,
  issueVoucher,
  ownVoucher,
  redeemVoucher,
  type Voucher,
  voucherAt,
  voucherNotFound,
} from './voucher.js';
import type {
  IssuedVoucherReply,
  RedemptionReply,
  RedemptionRequest,
  VoucherRequest,
} from './vouchers.shapes.js';

/** The code leads to its stream by a keyed hash, so the log never holds it. */
const accountFor = (identity: Identity, home: string, code: string): string =>
  identity.derive('acc', 'voucher', home, canonicalCode(code));

export class IssueVoucher extends Command<IssuedVoucherReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: VoucherRequest,
  ) {
    super();
  }
}

@CommandHandler(IssueVoucher)
export class IssueVoucherHandler implements ICommandHandler<IssueVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: IssueVoucher): Promise<IssuedVoucherReply> {
    const { member: home, now } = context;
    const code = codeFrom(this.identity.deriveNew('code', context).slice('code_'.length));
    const account = accountFor(this.identity, home, code);
    const expiry = request.expiresAt === undefined ? undefined : Date.parse(request.expiresAt);
    const terms = {
      amount: normalizeDecimal(request.amount),
      currency: request.currency,
      expiresAt: expiry === undefined ? undefined : timeOf(expiry),
    };
    const voucher = { id: this.identity.mint('vch', account), account, home, ...terms };
    const issued = await this.ledger.execute({
      name: 'IssueVoucher',
      stream: accountStream(account),
      context,
      request,
      decide: () =>
        (expiry ?? Infinity) <= now
          ? invalidField('expiresAt', 'must be in the future')
          : issueVoucher(voucher),
    });
    return { id: issued.data.id, code: mayRepeatSecret(issued, now) ? code : undefined, ...terms };
  }
}

export class RedeemVoucher extends Command<RedemptionReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RedemptionRequest,
  ) {
    super();
  }
}

@CommandHandler(RedeemVoucher)
export class RedeemVoucherHandler implements ICommandHandler<RedeemVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly customers: Customers,
    private readonly transfers: Transfers,
  ) {}

  async execute({ context, request }: RedeemVoucher): Promise<RedemptionReply> {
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

export class CancelVoucher extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(CancelVoucher)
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
