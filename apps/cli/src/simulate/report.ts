import type { Statement } from '#clearing/settlement';
import { formatDecimal, parseDecimal } from '#kernel/money';

export interface SimulationResult {
  readonly currency: string;
  readonly lines: number;
  readonly skipped: number;
  readonly skippedLines: readonly number[];
  readonly sessions: number;
  readonly validations: number;
  readonly charges: number;
  readonly redeliveries: number;
  readonly refused: number;
  readonly settlements: readonly {
    readonly day: string;
    readonly id: string;
    readonly statements: readonly Statement[];
  }[];
}

const COLUMNS = [
  ['sales', 'Sales'],
  ['purchases', 'Purchases'],
  ['retail', 'Retail'],
  ['fees', 'Fees'],
  ['net', 'Net'],
  ['carriedIn', 'Carried in'],
  ['payable', 'Payable'],
  ['carriedOut', 'Carried out'],
] as const;

const MAX_LINES_NAMED = 20;

const count = (value: number): string => value.toLocaleString('en');

export function readableReport(report: SimulationResult): string {
  const { currency, settlements } = report;
  const counts = table([
    ['Lines', count(report.lines)],
    ['Skipped', count(report.skipped)],
    ['Sessions', count(report.sessions)],
    ['Validations', count(report.validations)],
    ['Charges', count(report.charges)],
    ['Free redeliveries', count(report.redeliveries)],
    ['Refused for credit', count(report.refused)],
  ]);
  if (settlements.length === 0) {
    return `${counts}\nNothing was billable: no GET with status 200 matched a rule of the tariff.\n`;
  }
  const days = settlements.map(({ day, statements }) => {
    const rows = statements.map((each) => [
      each.member,
      ...COLUMNS.map(([column]) => each[column]),
    ]);
    return `Statements for ${day}, in ${currency}\n${table([['Member', ...COLUMNS.map(([, title]) => title)], ...rows])}`;
  });
  const all = settlements.flatMap(({ statements }) => statements);
  return [counts, ...days, `All days, in ${currency}\n${totals(all)}`].join('\n');
}

export function skippedNotice(logPath: string, skippedLines: readonly number[]): string {
  const more = skippedLines.length - MAX_LINES_NAMED;
  const named = skippedLines.slice(0, MAX_LINES_NAMED).join(', ');
  const lines = `${skippedLines.length === 1 ? 'line' : 'lines'} ${named}`;
  const rest = more > 0 ? ` and ${count(more)} more (--json lists all)` : '';
  return `${logPath}: skipped ${lines}${rest}: not in Common Log Format`;
}

function totals(statements: readonly Statement[]): string {
  const columns = COLUMNS.filter(([column]) => !column.startsWith('carried'));
  const sum = (some: readonly Statement[], column: (typeof COLUMNS)[number][0]): string =>
    formatDecimal(some.reduce((total, each) => total + parseDecimal(each[column]), 0n));
  const rows = [...new Set(statements.map(({ member }) => member))].sort().map((member) => {
    const own = statements.filter((each) => each.member === member);
    return [member, ...columns.map(([column]) => sum(own, column))];
  });
  const header = ['Member', ...columns.map(([, title]) => title)];
  return `${table([header, ...rows])}\nThe operator earned ${sum(statements, 'fees')} in fees.\n`;
}

/** Names to the left and figures to the right. */
function table(rows: readonly (readonly string[])[]): string {
  const widths =
    rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  const align = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0);
  return rows.map((row) => `${row.map(align).join('  ')}\n`).join('');
}
