import type { Payment } from './payment.js';
import type { PaymentOrderReply } from './payments.shapes.js';

export function orderReply({ id, member, currency, amount, transfer }: Payment): PaymentOrderReply {
  const { file, date, bankVersion } = transfer ?? {};
  return { id, member, currency, amount, file, date, bankVersion };
}
