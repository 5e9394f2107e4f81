import type { StreamView } from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import type { ReturnEntry } from '../files/return-file.js';
import type { AchAccount } from '../terms/bank-details.js';
import { type Payment, paymentWithId, paymentWithTrace } from './payment.js';

export const OUTCOMES = [
  'returned',
  'already_returned',
  'change_notified',
  'unknown',
  'unsupported',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** From R61 to R77, the two banks are disputing a return, and only people can tell how it ends. */
const DISPUTE = /^R(6[1-9]|7[0-7])$/;
/** The bank took the entry for a second copy. If it is one, the first was paid and nothing is owed. */
const DUPLICATE = 'R24';

const CORRECTED: Readonly<Record<string, string>> = {
  C01: 'account number',
  C02: 'routing number',
  C03: 'routing number and account number',
  C05: 'account type',
  C06: 'account number and account type',
  C07: 'routing number, account number and account type',
};

export interface Candidate {
  readonly payment: Payment;
  /** Where the payment went. */
  readonly account: AchAccount;
}

export interface Finding {
  readonly entry: ReturnEntry;
  readonly payment?: Payment;
  /** Where absent, the entry returns the payment. */
  readonly unresolved?: { readonly outcome: Outcome; readonly detail: string };
}

/** Some banks put their own trace numbers on what they send, and then only the id comes back. */
export function paymentsNamedBy(stream: StreamView, { addenda, id }: ReturnEntry): Payment[] {
  return [addenda && paymentWithTrace(stream, addenda.trace), paymentWithId(stream, id)].filter(
    (payment): payment is Payment => payment?.transfer?.file === 'nacha',
  );
}

/**
 * A number alone proves nothing: the operator's other systems send files to the same bank, with
 * the same trace numbers. So the account must agree too, and for a return the amount.
 */
export function judge(entry: ReturnEntry, candidates: readonly Candidate[]): Finding {
  const { addenda } = entry;
  const unresolved = (outcome: Outcome, detail: string, payment?: Payment): Finding => ({
    entry,
    payment,
    unresolved: { outcome, detail },
  });
  if (!addenda) return unresolved('unsupported', 'It is neither a return nor a change.');

  const agreeing = candidates
    .filter(({ account }) => significant(account.accountNumber) === significant(entry.account))
    .map(({ payment }) => payment)
    .filter(({ amount }) => addenda.kind === 'change' || parseDecimal(amount) === entry.amount);
  // A member may get the same amount in each run. The id is never used twice, so it decides.
  const payment = agreeing.find(({ id }) => id === entry.id) ?? agreeing[0];
  if (!payment) {
    const [near] = candidates;
    return unresolved(
      'unknown',
      near
        ? `It names payment ${near.payment.id}, whose amount or account is another.`
        : 'No payment has its trace number or its id.',
    );
  }
  if (addenda.kind === 'change') {
    const what = CORRECTED[addenda.code] ?? 'details';
    const detail = `The bank corrects the ${what}, in columns 36 to 64 of line ${addenda.line}.`;
    return unresolved('change_notified', detail, payment);
  }
  if (addenda.code === DUPLICATE)
    return unresolved(
      'unsupported',
      'It returns a duplicate. Ask the bank whether a first copy was paid.',
      payment,
    );
  return DISPUTE.test(addenda.code)
    ? unresolved('unsupported', 'It dishonors or contests a return. Ask the bank.', payment)
    : { entry, payment };
}

/** Banks pad account numbers with zeros, and drop their hyphens. */
const significant = (account: string): string => account.toUpperCase().replace(/^[0 -]+|[ -]/g, '');
