import { type Book, MEMBER_BOOKS, parseBook, postingsOf } from '#ledger';
import { addToDecimal, type Decimal, movements, ZERO } from '#money';
import { change, type Projection } from '#projections';

export interface BalanceDocument {
  readonly book: string;
  /** The member whose book, or whose customer's book, it is. Empty for any other. */
  readonly member: string;
  readonly currency: string;
  readonly debits: Decimal;
  readonly credits: Decimal;
  readonly balance: Decimal;
}

export const balanceId = (book: string, currency: string): string => `${book}:${currency}`;

export const balances: Projection<BalanceDocument> = {
  name: 'balances',
  version: 1,
  indexes: { byMember: ['member', 'book'] },
  amounts: ['debits', 'credits', 'balance'],

  project: (event) =>
    movements(postingsOf(event)).map(({ book, amount, currency }) => {
      const parsed = parseBook(book);
      const member = 'member' in parsed ? parsed.member : '';
      return change<BalanceDocument>(
        balanceId(book, currency),
        ({ debits, credits, balance }) => ({
          balance: addToDecimal(balance, amount),
          ...(amount < 0n
            ? { debits: addToDecimal(debits, -amount) }
            : { credits: addToDecimal(credits, amount) }),
        }),
        { book, member, currency, debits: ZERO, credits: ZERO, balance: ZERO },
      );
    }),
};

export const CONTROL_TOTALS = [
  'customers',
  ...MEMBER_BOOKS,
  'resources',
  'operator',
  'transit',
] as const;

type ControlTotal = (typeof CONTROL_TOTALS)[number];

export type TrialBalanceDocument = Readonly<Record<ControlTotal | 'currency', string>>;

const NO_TOTALS = Object.fromEntries(CONTROL_TOTALS.map((name) => [name, ZERO])) as Record<
  ControlTotal,
  Decimal
>;

function controlTotalOf(book: Book): ControlTotal {
  if (book.owner === 'member') return book.kind;
  if (book.owner === 'resource') return 'resources';
  return book.owner === 'customer' ? 'customers' : book.owner;
}

/** One document for each currency, so that its totals are all of one moment even under load. */
export const trialBalance: Projection<TrialBalanceDocument> = {
  name: 'trial_balance',
  version: 1,
  indexes: { byCurrency: ['currency'] },
  amounts: CONTROL_TOTALS,

  project: (event) =>
    movements(postingsOf(event)).map(({ book, amount, currency }) => {
      const total = controlTotalOf(parseBook(book));
      return change<TrialBalanceDocument>(
        currency,
        (totals) => ({ [total]: addToDecimal(totals[total], amount) }),
        { currency, ...NO_TOTALS },
      );
    }),
};
