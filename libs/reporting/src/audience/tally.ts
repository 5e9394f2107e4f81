import { type Amount, type Decimal, formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import type { Access } from './audience.projection.js';
import type { Figures } from './audience.shapes.js';

/** The part in which the caller reads. The operator has none. */
export type Viewpoint = 'seller' | 'home' | undefined;

/** The figures of one row, as they are counted. */
export class Tally {
  accesses = 0;
  private free = 0;
  private readonly sessions = new Set<string>();
  private readonly customers = new Set<string>();
  private readonly revenue = new Map<string, Amount>();
  private readonly retail = new Map<string, Amount>();

  constructor(private readonly viewpoint: Viewpoint) {}

  /** How many ids it holds in memory. */
  get size(): number {
    return this.sessions.size + this.customers.size;
  }

  add({ count, free, session, customer, card, currency, wholesale, retail }: Access): void {
    this.accesses += count;
    if (free) this.free += count;
    if (session !== undefined) {
      this.sessions.add(session);
      // Two sessions but one customer in a row would tell the seller that they were one card's.
      this.customers.add(card && this.viewpoint === 'seller' ? session : (customer ?? session));
    }
    if (currency === undefined) return;
    addTo(this.revenue, currency, wholesale);
    addTo(this.retail, currency, retail);
  }

  revenueIn(currency: string): Amount {
    return this.revenue.get(currency) ?? 0n;
  }

  figures(): Figures {
    return {
      accesses: this.accesses,
      free: this.free,
      sessions: this.sessions.size,
      customers: this.customers.size,
      revenue: byCurrency(this.revenue),
      retail: this.viewpoint === 'home' ? byCurrency(this.retail) : undefined,
    };
  }
}

function addTo(totals: Map<string, Amount>, currency: string, amount = ZERO): void {
  totals.set(currency, (totals.get(currency) ?? 0n) + parseDecimal(amount));
}

function byCurrency(totals: Map<string, Amount>): Record<string, Decimal> {
  const currencies = [...totals.keys()].sort();
  return Object.fromEntries(
    currencies.map((each) => [each, formatDecimal(totals.get(each) ?? 0n)]),
  );
}
