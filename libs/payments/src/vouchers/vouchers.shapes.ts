import { Currency, OPTIONAL, PositiveMoney, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export class VoucherRequest {
  @PositiveMoney('What it tops up') amount!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When it stops working', OPTIONAL) expiresAt?: string;
}
