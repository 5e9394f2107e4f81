import type { AccountTerms } from '#kernel/ledger';
import { AccountReply } from './accounts.shapes.js';

export function accountReply(terms: AccountTerms, user: string | undefined): AccountReply {
  const { account: id, home, currency, prepaid, balanceLimit } = terms;
  return { id, home, user, currency, prepaid, balanceLimit };
}
