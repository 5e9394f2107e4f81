import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, OPTIONAL, Text } from '#api/http';
import {
  accountStream,
  Identity,
  invalidField,
  Ledger,
  mayRepeatSecret,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { accountFor, codeFrom } from './code.js';
import { issueVoucher } from './voucher.js';
import { VoucherRequest } from './vouchers.shapes.js';

export class IssuedVoucherReply extends VoucherRequest {
  @Text('The voucher') id!: string;
  @Text('Its secret. A repeat shows it for 24 hours only.', OPTIONAL) code?: string;
}

export class IssueVoucher extends IntersectionType(Command<IssuedVoucherReply>, VoucherRequest) {
  context!: MemberContext;
}

@CommandEndpoint(IssueVoucher, 'POST /v1/vouchers', {
  summary: 'Issue a code that tops up once',
  callers: ['home'],
  reply: IssuedVoucherReply,
  creates: true,
})
export class IssueVoucherHandler implements ICommandHandler<IssueVoucher> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, ...request }: IssueVoucher): Promise<IssuedVoucherReply> {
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
