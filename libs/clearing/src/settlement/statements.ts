import { parseBook } from '#kernel/ledger';
import {
  type Amount,
  type Decimal,
  formatDecimal,
  minorUnitPlaces,
  movements,
  parseDecimal,
  type Posting,
  truncate,
} from '#kernel/money';

export const COLUMNS = ['sales', 'purchases', 'retail', 'fees', 'adjustments', 'net'] as const;
export const STATEMENT_AMOUNTS = [...COLUMNS, 'carriedIn', 'payable', 'carriedOut'] as const;

export type Columns = Readonly<Record<(typeof COLUMNS)[number], Decimal>>;

export interface Statement extends Columns {
  readonly member: string;
  readonly currency: string;
  readonly carriedIn: Decimal;
  /** Owed to the member, or by it where negative. */
  readonly payable: Decimal;
  readonly carriedOut: Decimal;
}

/** The other side of all members' statements in one currency. */
export type OperatorStatement = Omit<Statement, 'member' | 'sales' | 'purchases' | 'retail'>;

/** What moved through one member's books in one currency. */
interface Totals {
  readonly member: string;
  readonly currency: string;
  readonly moved: Record<Exclude<keyof Columns, 'net'>, Amount>;
  carriedIn: Amount;
}

/** A member's other books are between it and its own customers, or wait to be cleared into these. */
const isColumn = (kind: string): kind is keyof Totals['moved'] =>
  (COLUMNS as readonly string[]).includes(kind);

const netOf = ({ moved }: Totals): Amount =>
  moved.sales + moved.purchases + moved.fees + moved.adjustments;

/** Purchases and fees leave a member's books, and a statement shows them without the sign. */
function columnsOf(totals: Totals): Columns {
  const { sales, purchases, retail, fees, adjustments } = totals.moved;
  return {
    sales: formatDecimal(sales),
    purchases: formatDecimal(-purchases),
    retail: formatDecimal(retail),
    fees: formatDecimal(-fees),
    adjustments: formatDecimal(adjustments),
    net: formatDecimal(netOf(totals)),
  };
}

/** Adds up postings by member. One event's tally gives its lines, and a period's its statements. */
export class Tally {
  private readonly members = new Map<string, Totals>();
  private readonly operator = new Map<string, Amount>();

  add(postings: readonly Posting[]): this {
    for (const { book, amount, currency } of movements(postings)) {
      const parsed = parseBook(book);
      if (parsed.owner === 'operator') {
        this.operator.set(currency, (this.operator.get(currency) ?? 0n) + amount);
      } else if (parsed.owner === 'member' && isColumn(parsed.kind)) {
        this.totalsOf(parsed.member, currency).moved[parsed.kind] += amount;
      }
    }
    return this;
  }

  /** Brings in what a statement of the period before left unpaid. */
  carry({ member, currency, carriedOut }: Statement): void {
    const amount = parseDecimal(carriedOut);
    if (amount !== 0n) this.totalsOf(member, currency).carriedIn = amount;
  }

  lines(): (Columns & { member: string; currency: string })[] {
    return Array.from(this.members.values(), (totals) => ({
      member: totals.member,
      currency: totals.currency,
      ...columnsOf(totals),
    }));
  }

  /** Sorted by member, and then by currency. */
  statements(): Statement[] {
    this.assertBalanced();
    return sortedEntries(this.members).map(([, totals]) => {
      const { member, currency, carriedIn } = totals;
      const due = netOf(totals) + carriedIn;
      const payable = truncate(due, minorUnitPlaces(currency));
      return {
        member,
        currency,
        ...columnsOf(totals),
        carriedIn: formatDecimal(carriedIn),
        payable: formatDecimal(payable),
        carriedOut: formatDecimal(due - payable),
      };
    });
  }

  /** Sorted by currency. */
  operatorStatements(): OperatorStatement[] {
    const statements = this.statements();
    const currencies = new Set([
      ...this.operator.keys(),
      ...statements.map(({ currency }) => currency),
    ]);
    return [...currencies].sort().map((currency) => {
      const own = statements.filter((each) => each.currency === currency);
      const sum = (column: (typeof STATEMENT_AMOUNTS)[number]) =>
        own.reduce((total, each) => total + parseDecimal(each[column]), 0n);
      const net = this.operator.get(currency) ?? 0n;
      return {
        currency,
        fees: formatDecimal(sum('fees')),
        adjustments: formatDecimal(net - sum('fees')),
        net: formatDecimal(net),
        carriedIn: formatDecimal(-sum('carriedIn')),
        payable: formatDecimal(-sum('payable')),
        carriedOut: formatDecimal(-sum('carriedOut')),
      };
    });
  }

  /** A statement can never be taken back, so none is issued from books that do not add up. */
  private assertBalanced(): void {
    const sums = new Map(this.operator);
    for (const totals of this.members.values()) {
      sums.set(totals.currency, (sums.get(totals.currency) ?? 0n) + netOf(totals));
    }
    for (const [currency, sum] of sums) {
      if (sum !== 0n) throw new Error(`The nets in ${currency} sum to ${formatDecimal(sum)}`);
    }
  }

  private totalsOf(member: string, currency: string): Totals {
    // A space sorts before every character of an id, so these keys sort by member first.
    const key = `${member} ${currency}`;
    let totals = this.members.get(key);
    if (!totals) {
      const moved = { sales: 0n, purchases: 0n, retail: 0n, fees: 0n, adjustments: 0n };
      totals = { member, currency, moved, carriedIn: 0n };
      this.members.set(key, totals);
    }
    return totals;
  }
}

function sortedEntries<Value>(map: ReadonlyMap<string, Value>): [string, Value][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}
