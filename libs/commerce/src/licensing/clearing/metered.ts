import { type AccountTerms, customerBook, memberBook } from '#kernel/ledger';
import { type Decimal, isCurrency, parseDecimal, type Posting, posting } from '#kernel/money';
import { total } from '../range.js';
import { meteredBook, resourceBook } from './books.js';

/**
 * A user pays resources. The home takes the same amount from its customer, with no markup, and owes it
 * from its `metered` book. That and the resources' books stay off the statements until they are cleared.
 */
export function paidByUser(
  { account, home, currency }: Pick<AccountTerms, 'account' | 'home' | 'currency'>,
  charges: readonly { owner: string; resource: string; amount: Decimal }[],
): Posting[] {
  const billed = memberBook(home, isCurrency(currency) ? 'retail' : 'spent');
  return [
    posting(
      customerBook(home, account),
      billed,
      total(charges.map(({ amount }) => amount)),
      currency,
    ),
    ...charges.map(({ owner, resource, amount }) =>
      posting(meteredBook(home), resourceBook(owner, resource), parseDecimal(amount), currency),
    ),
  ];
}
