import { millionths } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { memberBook } from '../postings.js';

/** A card gets its value once, and each of its bills and challenges works once. */
export function cards({ notes }: AuditContext): Check {
  const used = notes.table<true>('card');

  return {
    every(subject: ExaminedEvent<{ session?: string; bill?: number }>) {
      const { session, bill } = subject.data;
      if (session !== undefined && bill !== undefined && !used.claim(subject.own(session, bill)))
        subject.flag('bill_reused', `Bill ${bill} of its session was used before`);
    },

    on: {
      CardIssued(subject: ExaminedEvent<{ value: string }>) {
        const { home, book, currency } = subject.account;
        const value = millionths(subject.data.value);
        subject.expectPostings([[memberBook(home, 'funding'), book, value, currency]]);
        if (!used.claim(subject.own())) subject.flag('duplicate', 'The card was issued before');
      },

      CardAuthenticated(subject: ExaminedEvent<{ challenge: string }>) {
        if (!used.claim(subject.own(subject.data.challenge)))
          subject.flag('duplicate', 'Its challenge was answered before');
      },

      CardValueExpired(subject: ExaminedEvent<{ amount: string }>) {
        const { home, book, currency, balance, closed } = subject.account;
        const amount = millionths(subject.data.amount);
        subject.expectPostings([[book, memberBook(home, 'funding'), amount, currency]]);
        // A card that is closed gives up all that it held, and one that is open nothing.
        subject.expectAmount('amount', subject.data.amount, closed ? amount + balance : 0n);
      },
    },
  };
}
