import { Choice, Currency, Money, OPTIONAL, PositiveMoney, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { STATUSES } from './voucher.js';

export class VoucherRequest {
  @PositiveMoney('What it tops up') amount!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When it stops working', OPTIONAL) expiresAt?: string;
}

export class IssuedVoucherReply extends VoucherRequest {
  @Text('The voucher') id!: string;
  @Text('Its secret. A repeat shows it for 24 hours only.', OPTIONAL) code?: string;
}

export class VoucherReply extends VoucherRequest {
  @Text('The voucher') id!: string;
  @Choice('Only an unused one works', STATUSES) status!: string;
}

export class RedemptionRequest {
  @Text('As the customer typed it. Case, spaces and hyphens do not matter.') code!: string;
  @Text("The home's own id for the user, who gets a prepaid account unless there is one")
  user!: string;
}

export class RedemptionReply {
  @Text("The user's account") account!: string;
  @Money('What was added') amount!: Decimal;
  @Currency('Its currency') currency!: string;
  @Money('The balance just afterwards') balance!: Decimal;
}
