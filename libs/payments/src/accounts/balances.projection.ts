import { type Book, MEMBER_BOOKS, parseBook, postingsOf } from '#kernel/ledger';
import { type Amount, type Decimal, movements, ZERO } from '#kernel/money';
import { add, type Projection } from '#kernel/projections';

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
    movements(postingsOf(event)).map(({ book, amount, currency }) =>
      add<BalanceDocument>(
        balanceId(book, currency),
        amount < 0n ? { balance: amount, debits: -amount } : { balance: amount, credits: amount },
        () => {
          const parsed = parseBook(book);
          const member = 'member' in parsed ? parsed.member : '';
          return { book, member, currency, debits: ZERO, credits: ZERO, balance: ZERO };
        },
      ),
    ),
};

export const CONTROL_TOTALS = [
  'customers',
  ...MEMBER_BOOKS,
  'metered',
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

/** The collection has a field for each kind of book, so a new kind needs one here. */
function controlTotalOf(book: Book): ControlTotal {
  const plural = book.owner === 'customer' ? 'customers' : book.owner;
  const name =
    book.owner === 'feature' ? `${book.kind}s` : book.owner === 'member' ? book.kind : plural;
  if (!(name in NO_TOTALS)) throw new Error(`The trial balance has no total for ${name}`);
  return name as ControlTotal;
}

/** One document for each currency, so that its totals are all of one moment even under load. */
export const trialBalance: Projection<TrialBalanceDocument> = {
  name: 'trial_balance',
  version: 1,
  indexes: { byCurrency: ['currency'] },
  amounts: CONTROL_TOTALS,

  project(event) {
    const moved = new Map<string, Partial<Record<ControlTotal, Amount>>>();
    for (const { book, amount, currency } of movements(postingsOf(event))) {
      const [totals = {}, total] = [moved.get(currency), controlTotalOf(parseBook(book))];
      totals[total] = (totals[total] ?? 0n) + amount;
      moved.set(currency, totals);
    }
    return Array.from(moved, ([currency, totals]) =>
      add<TrialBalanceDocument>(currency, totals, () => ({ currency, ...NO_TOTALS })),
    );
  },
};
