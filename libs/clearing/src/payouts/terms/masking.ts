import type { BankDetails } from './bank-details.js';
import type { BankReply } from './terms.shapes.js';

/** A company id is usually a tax number, and an immediate origin that or a routing number. */
const MASKED = ['routingNumber', 'accountNumber', 'iban', 'companyId', 'immediateOrigin'] as const;

/** The last four characters, and never more than half of a short number. */
const mask = (text: string): string =>
  `****${text.slice(Math.max(text.length - 4, Math.ceil(text.length / 2)))}`;

export function maskedReply({ name, ach, sepa }: BankDetails, version: number): BankReply {
  const reply: BankReply = { version, name, ...ach, ...sepa };
  for (const field of MASKED) reply[field] &&= mask(reply[field]);
  return reply;
}
