import { type Decimal, formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import { TokenReportReply } from './tokens.shapes.js';

export function tokenReport(
  code: string,
  totals: Partial<Record<'funding' | 'spent' | 'customers' | 'transit', Decimal>> = {},
): TokenReportReply {
  const { funding = ZERO, spent = ZERO, customers = ZERO, transit = ZERO } = totals;
  return {
    code,
    issued: formatDecimal(-parseDecimal(funding)),
    spent,
    outstanding: formatDecimal(parseDecimal(customers) + parseDecimal(transit)),
  };
}
