import { type Context, maySee } from '#kernel/ledger';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { FILE_KINDS, totalsOf } from '../files/formats.js';
import { orderReply } from '../payments/payments.replies.js';
import type { RunRecord } from './run-reader.js';
import { BankFileReply, PaymentRunReply, PaymentRunSummaryReply } from './runs.shapes.js';

export function summaryReply({
  run,
  settlement,
  createdAt,
}: Pick<RunRecord, 'run' | 'settlement' | 'createdAt'>): PaymentRunSummaryReply {
  return { id: String(run), settlement: String(settlement), createdAt };
}

export function runReply(context: Context, record: RunRecord): PaymentRunReply {
  const isVisible = ({ member }: { member: string }): boolean => maySee(context, member);
  return {
    ...summaryReply(record),
    takes: record.takes.map(String),
    passedOver: record.passedOver,
    payments: record.payments.filter(isVisible).map(orderReply),
    unpaid: record.unpaid.filter(isVisible).map(({ run, ...unpaid }) => unpaid),
    files: context.member === undefined ? filesOf(record) : undefined,
  };
}

function filesOf({ payments }: RunRecord): BankFileReply[] {
  return FILE_KINDS.map((kind) => {
    const amounts = payments
      .filter(({ transfer }) => transfer?.file === kind)
      .map(({ amount }) => parseDecimal(amount));
    const { credits, debits } = totalsOf(amounts);
    const sums = { credits: formatDecimal(credits), debits: formatDecimal(debits) };
    return { kind, payments: amounts.length, ...sums };
  }).filter((file) => file.payments > 0);
}
