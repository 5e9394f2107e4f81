import { millionths, show } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { memberBook } from '../postings.js';

interface Opening {
  readonly account: string;
  readonly home: string;
  readonly currency: string;
  readonly prepaid: boolean;
  readonly balanceLimit?: string;
}

interface Payment {
  readonly amount: string;
  readonly balance: string;
}

function checkPayment(subject: ExaminedEvent<Payment>): void {
  const { balance, limit = balance } = subject.account;
  subject.expectAmount('balance', subject.data.balance, balance);
  if (balance > limit && millionths(subject.data.amount) > 0n)
    subject.flag('limit_exceeded', `It takes the balance above ${show(limit)}`);
}

/** A customer's money moves only in its own stream, and within its account's bounds. */
export function accounts({ notes, accounts }: AuditContext): Check {
  const references = notes.table<true>('top-up');

  return {
    every(subject: ExaminedEvent) {
      for (const { book, currency, amount } of subject.movements) {
        if (!book.startsWith('customer:')) continue;
        const account = accounts.get(subject.event.stream);
        if (account?.book !== book || account.currency !== currency) {
          subject.flag('postings_mismatch', `It moves ${book} from outside its stream or currency`);
          continue;
        }
        account.balance += amount;
        if (account.prepaid && amount < 0n && account.balance < 0n)
          subject.flag('overdrawn', `It leaves a prepaid account at ${show(account.balance)}`);
      }
    },

    on: {
      AccountOpened(subject: ExaminedEvent<Opening>) {
        const { account: id, home, currency, prepaid, balanceLimit } = subject.data;
        const { stream, revision } = subject.event;
        if (revision > 0 || stream !== `account-${id}`)
          subject.flag('event_malformed', "It is not the first event of that account's stream");
        const limit = balanceLimit === undefined ? undefined : millionths(balanceLimit);
        const terms = { id, home, book: `customer:${home}:${id}`, currency, prepaid, limit };
        if (!accounts.get(stream)) accounts.set(stream, { ...terms, balance: 0n, closed: false });
      },

      AccountClosed({ account }: ExaminedEvent) {
        account.closed = true;
      },
      AccountReopened({ account }: ExaminedEvent) {
        account.closed = false;
      },

      ToppedUp(subject: ExaminedEvent<Payment & { reference: string }>) {
        const { home, book, currency } = subject.account;
        const { amount, reference } = subject.data;
        subject.expectPostings([[memberBook(home, 'funding'), book, millionths(amount), currency]]);
        checkPayment(subject);
        if (!references.claim(subject.own(reference)))
          subject.flag('duplicate', 'Its reference has topped up the account before');
      },

      TransferReceived: checkPayment,
    },
  };
}
