import { show, signed } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { MINOR_UNITS } from '../currencies.js';
import { Fault, missing } from '../findings.js';

type Sums = Map<string, bigint>;
type Amounts = Readonly<Record<string, bigint>>;

interface Recorded {
  readonly settlement: number;
  readonly member: string;
  readonly currency: string;
  readonly carriedOut: string;
}

class Period {
  /** By member and currency, what each of its books gained. It is kept until that statement is issued. */
  readonly members = new Map<string, Sums>();
  /** By currency, what the operator's books gained, and the sums of the members' statements so far. */
  readonly operator: Sums = new Map();
  readonly totals = new Map<string, Sums>();
  readonly carriedOut: Sums = new Map();
  issued = 0;
}

const COLUMNS = ['sales', 'purchases', 'retail', 'fees', 'adjustments'];

const read = (sums: Sums | undefined, key: string): bigint => sums?.get(key) ?? 0n;
const add = (sums: Sums, key: string, amount: bigint): Sums =>
  sums.set(key, read(sums, key) + amount);

function addUnder(all: Map<string, Sums>, key: string, column: string, amount: bigint): void {
  all.set(key, add(all.get(key) ?? new Map<string, bigint>(), column, amount));
}

function statementOf(gained: Sums | undefined, carriedIn: bigint, currency: string): Amounts {
  const minorUnit = MINOR_UNITS.get(currency);
  if (!minorUnit) throw new Fault('statement_mismatch', 'It is in no currency that a bank moves');
  const columns = {
    sales: read(gained, 'sales'),
    purchases: -read(gained, 'purchases'),
    retail: read(gained, 'retail'),
    fees: -read(gained, 'fees'),
    adjustments: read(gained, 'adjustments'),
  };
  const net = columns.sales - columns.purchases - columns.fees + columns.adjustments;
  // Division of a bigint cuts toward zero.
  const payable = ((net + carriedIn) / minorUnit) * minorUnit;
  return { ...columns, net, carriedIn, payable, carriedOut: net + carriedIn - payable };
}

function operatorStatementOf({ operator, totals }: Period, currency: string): Amounts {
  const [net, members] = [read(operator, currency), totals.get(currency)];
  return {
    fees: read(members, 'fees'),
    adjustments: net - read(members, 'fees'),
    net,
    carriedIn: -read(members, 'carriedIn'),
    payable: -read(members, 'payable'),
    carriedOut: -read(members, 'carriedOut'),
  };
}

function expectColumns(subject: ExaminedEvent<unknown>, recorded: Recorded, due: Amounts): void {
  for (const [column, amount] of Object.entries(due)) {
    const name = `${column} in ${recorded.currency}`;
    subject.expectAmount(name, Reflect.get(recorded, column), amount, 'statement_mismatch');
  }
}

/** Each statement is the sum of its period's postings, and nobody who is due one goes without. */
export function statements({ unfinished }: AuditContext): Check {
  let open = new Period();
  let cuts = 0;
  const closed = new Map<number, Period>();
  /** As the last statements recorded it, so that one wrong statement is not blamed on all later ones. */
  let carriedIn: Sums = new Map();

  const periodOf = (settlement: number): Period =>
    closed.get(settlement) ?? missing('cut that awaits its statements');

  return {
    every(subject: ExaminedEvent) {
      const nets: Sums = new Map();
      for (const { book, currency, amount } of subject.movements) {
        const [owner, member = '', kind = ''] = book.split(':');
        if (owner === 'operator') add(open.operator, currency, amount);
        else if (owner !== 'member' || !COLUMNS.includes(kind)) continue;
        else addUnder(open.members, `${member} ${currency}`, kind, amount);
        if (kind !== 'retail') add(nets, currency, amount);
      }
      // A cut can fall after any event, so each must leave the nets summing to zero.
      for (const [currency, net] of nets) {
        if (net !== 0n)
          subject.flag('postings_unbalanced', `Its nets sum to ${show(net)} ${currency}`);
      }
    },

    on: {
      PeriodClosed(subject: ExaminedEvent<{ settlement: number }>) {
        const { settlement } = subject.data;
        if (settlement !== ++cuts) subject.flag('chain_broken', `Cut ${cuts} is due here`);
        closed.set(settlement, open);
        open = new Period();
        unfinished.begin(`settlement ${settlement}`, {
          code: 'settlement_unfinished',
          ...subject.place,
          detail: 'PeriodClosed: Its statements were never completed',
        });
      },

      StatementIssued(subject: ExaminedEvent<Recorded>) {
        const { settlement, member, currency } = subject.data;
        const [period, key] = [periodOf(settlement), `${member} ${currency}`];
        const [gained, carried] = [period.members.get(key), carriedIn.get(key)];
        period.issued++;
        period.members.delete(key);
        carriedIn.delete(key);
        if (!gained && carried === undefined)
          throw new Fault('statement_mismatch', `${key} is due no statement, or has had it`);

        const due = statementOf(gained, carried ?? 0n, currency);
        for (const [column, amount] of Object.entries(due))
          addUnder(period.totals, currency, column, amount);
        const remainder = signed(subject.data.carriedOut);
        if (remainder !== 0n) period.carriedOut.set(key, remainder);
        expectColumns(subject, subject.data, due);
      },

      SettlementCompleted(
        subject: ExaminedEvent<{ settlement: number; statements: number; operator: Recorded[] }>,
      ) {
        const { settlement, statements, operator } = subject.data;
        const period = periodOf(settlement);
        const [left] = [...period.members.keys(), ...carriedIn.keys()];
        closed.delete(settlement);
        unfinished.end(`settlement ${settlement}`);
        carriedIn = period.carriedOut;

        if (closed.has(settlement - 1))
          subject.flag('settlement_unfinished', 'The settlement before it was not completed');
        if (left !== undefined) subject.flag('statement_missing', `${left} has no statement`);
        if (statements !== period.issued)
          subject.flag(
            'statement_mismatch',
            `It counts ${statements} of ${period.issued} statements`,
          );
        for (const recorded of operator)
          expectColumns(subject, recorded, operatorStatementOf(period, recorded.currency));
        for (const currency of [...period.operator.keys(), ...period.totals.keys()]) {
          if (!operator.some((recorded) => recorded.currency === currency))
            subject.flag('statement_missing', `The operator has no statement in ${currency}`);
        }
      },
    },
  };
}
