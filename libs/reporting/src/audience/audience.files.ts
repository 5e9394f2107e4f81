import type { StreamableFile } from '@nestjs/common';
import { csvFile } from '#api/http';
import { ZERO } from '#kernel/money';
import type { AudienceReport } from './rows.js';

/** Each currency is a column and not a row, or a customer who pays in two would be counted in both. */
export function audienceAsCsv(report: AudienceReport): StreamableFile {
  const { from, to, by, total } = report;
  const amounts = (['revenue', 'retail'] as const).flatMap((figure) =>
    Object.keys(total[figure] ?? {}).map((currency) => ({
      column: `${figure}${currency}`,
      figure,
      currency,
    })),
  );
  async function* lines(): AsyncGenerator<Record<string, unknown>> {
    for await (const row of report.itemsOf(report.rows)) {
      const cells = amounts.map(
        ({ column, figure, currency }) => [column, row[figure]?.[currency] ?? ZERO] as const,
      );
      yield { ...row, ...Object.fromEntries(cells) };
    }
  }
  const file = csvFile(
    `audience-${from}-${to}.csv`,
    [...by, 'accesses', 'free', 'sessions', 'customers', ...amounts.map(({ column }) => column)],
    lines(),
  );
  file.getStream().on('close', () => report.release());
  return file;
}
