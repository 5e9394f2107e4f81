import { fieldsOf } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import type { Payment } from './payment.js';
import type { PaymentDocument } from './payments.projection.js';
import { PaymentOrderReply, PaymentReply } from './payments.shapes.js';

export function orderReply({ id, member, currency, amount, transfer }: Payment): PaymentOrderReply {
  const { file, date, bankVersion } = transfer ?? {};
  return { id, member, currency, amount, file, date, bankVersion };
}

export function replyOf(document: Document<PaymentDocument>): PaymentReply {
  const { sequence, ...reply } = fieldsOf(document);
  return reply;
}
